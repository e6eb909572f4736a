import pytest
from django.core.management import CommandError

from billing.bill_run import issuing
from billing.invoices.models import Invoice
from billing.operations.failed_jobs import dismiss, failed_jobs, run_again
from tests.office import call


@pytest.fixture
def failing_bill(office, monkeypatch):
    def fail(*args):
        raise RuntimeError("no route for (314) 555-0100")

    office.open_account()
    office.import_calls(call())
    with monkeypatch.context() as patch:
        patch.setattr(issuing, "draft_bill", fail)
        for _ in range(2):
            with pytest.raises(CommandError, match="the bill of 2011-04-01 failed"):
                office.bill("2011-04-01")


def test_a_repeated_failure_is_one_job_with_no_telephone_number(failing_bill):
    job = failed_jobs().get()
    assert (str(job), job.failures) == ("Bill account", 2)
    assert job.error == "RuntimeError: no route for [hidden]"
    assert "555-0100" not in job.traceback


def test_running_it_again_does_the_work_and_clears_it(
    failing_bill, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks() as queued:
        run_again(failed_jobs().get())
    queued[0]()
    assert Invoice.objects.count() == 1
    assert not failed_jobs()


def test_a_dismissed_job_leaves_the_list(failing_bill):
    dismiss(failed_jobs().get())
    assert not failed_jobs()
    assert not Invoice.objects.exists()

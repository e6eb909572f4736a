import pytest
import time_machine

from billing.bill_run.tasks import draft_due_bills
from tests.own_tariff import publish_own


@pytest.fixture
def account(office):
    """Under the made-up tariff from March 2011, billed on the 1st in Chicago."""
    publish_own()
    return office.open_account(tariff="own")


@pytest.fixture
def tick(django_capture_on_commit_callbacks, monkeypatch):
    """The scheduler fires at an instant, and the workers do all that follows but the PDFs."""
    monkeypatch.setattr("billing.invoices.documents.invoice_pdf", lambda invoice: None)

    def at(instant):
        with time_machine.travel(instant), django_capture_on_commit_callbacks(execute=True):
            draft_due_bills.delay()

    return at

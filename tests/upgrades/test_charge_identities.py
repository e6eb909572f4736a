"""The first release's lines become charges. `tests/releases/story.py` tells what they are."""

from tests.releases import RELEASES

EXA = "5001D00000001"
APPROVE = """
from datetime import date
from billing.bill_run.upgrade_credits import decide_upgrade_credit, list_all_upgrade_credits
from billing.common.tenancy import all_carriers
from billing.receivables.models import UpgradeCredit

with all_carriers():
    list_all_upgrade_credits()
    list_all_upgrade_credits()
    credit = UpgradeCredit.objects.get(cause="interest")
    decide_upgrade_credit(credit, approved=True, on=date(2012, 7, 25))
"""


def test_lines_are_attached_and_what_todays_rules_would_give_waits_for_staff(as_left, tmp_path):
    install = as_left(RELEASES[0].folder)
    install.run("migrate")
    assert install.count("invoices_invoiceline", "charge = ''") == 0
    invoices = [invoice for invoice in install.invoices() if invoice["ban"] == EXA]
    numbers = {invoice["bill_date"]: invoice["number"] for invoice in invoices}
    changes = {
        (
            invoice["bill_date"],
            line["kind"],
            line["change"],
            line["applies_to"],
            line["corrects_invoice"],
        )
        for invoice in invoices
        for line in invoice["lines"]
        if line["change"]
    }
    assert changes == {
        ("2012-05-01", "outage_credit", "refund", "2012-04-01", numbers["2012-04-01"]),
        ("2012-06-01", "usage_adjustment", "correction", "2012-05-01", numbers["2012-05-01"]),
        ("2012-06-01", "dispute_credit", "credit", "2012-05-01", None),
        ("2012-07-01", "usage_adjustment", "increase", "2012-07-01", numbers["2012-05-01"]),
        ("2012-07-01", "adjustment", "credit", "2012-04-01", None),
    }

    text = install.run("export_tariff", "own-mo")
    setting = "      on_any_billing_error: true\n      compounded: true\n"
    (tmp_path / "own.yaml").write_text(text.replace("      compounded: true\n", setting))
    install.run("load_tariff", tmp_path / "own.yaml")
    install.run("shell", "-c", APPROVE)
    install.run("run_billing", "--through", "2012-08-01")
    (august,) = (each for each in install.invoices()[12:] if each["ban"] == EXA)
    credits = [(line["kind"], line["amount"]) for line in august["lines"] if line["amount"] < "0"]
    # The $10 of goodwill was paid 72 days before its credit: 10 x (1.015^2 x 1.006 - 1).
    assert credits == [("adjustment", "-0.36")]

"""A day's calls are 100 minutes, which cost $1.00."""

from billing.accounts.models import Issuer
from billing.bill_run.drafting import draft_bill
from billing.bill_run.flags import flags_of
from billing.invoices.schedule import next_period
from tests.office import call
from tests.own_tariff import daily_calls, publish_own

FROM_KANSAS = {"calling": "3165550100"}


def flags(account):
    return {flag.title: flag for flag in flags_of(draft_bill(account, next_period(account)))}


def amounts(account):
    return {title: flag.amount and str(flag.amount) for title, flag in flags(account).items()}


def test_silent_days_are_named_and_valued_at_an_average_day(office, account):
    office.import_calls(*daily_calls(without=[2, 5, 6, 7]))
    assert amounts(account) == {"Days with no usage": "4.00"}
    assert "2011-03-02, 2011-03-05 to 2011-03-07" in flags(account)["Days with no usage"].message


def test_a_silent_month_is_valued_from_the_last_invoice(office, account):
    office.import_calls(*daily_calls())
    office.bill("2011-04-01")
    assert amounts(account) == {"Days with no usage": "30.00"}


def test_suspended_records_are_valued_at_an_average_call(office, account):
    office.import_calls(*daily_calls(), call(seconds="many"), call(seconds="-1"))
    assert amounts(account) == {"Suspended usage": "2.00"}


def test_unpriced_minutes_are_valued_at_an_average_minute(office):
    publish_own()
    account = office.open_account(tariff="own", interstate_tariff="")
    office.import_calls(*daily_calls(), call(**FROM_KANSAS))
    assert amounts(account) == {"Unpriced": "10.00"}
    assert "no interstate tariff" in flags(account)["Unpriced"].message


def test_default_factors_show_the_charges_that_rest_on_them(office, account):
    office.import_calls(*daily_calls(), call(calling=""))
    assert amounts(account) == {"Default factors": "10.00"}
    office.add_factor("piu_terminating", 20, source="report", on="2011-03-20")
    assert amounts(account) == {}


def test_a_swing_must_pass_both_of_the_issuers_limits(office, account):
    # A file for each month, since 50 calls this long in one file would rightly look misread.
    office.import_calls(*daily_calls())
    office.import_calls(*daily_calls("2011-04"), call("2011-04-09 08:00:00"))
    office.bill("2011-04-01")

    def at(percent, amount):
        Issuer.objects.update(swing_percent=percent, swing_amount=amount)
        account.refresh_from_db()
        return amounts(account)

    # From $31.00 to $40.00 is 29.03%.
    assert (at(29, 9), at(30, 9), at(29, 10)) == ({"Large swing": "9.00"}, {}, {})


def test_a_ceiling_warns_and_the_filed_rate_is_still_billed(office):
    publish_own()
    account = office.open_account(tariff="own", opened_on="2017-03-01")
    office.import_calls(*daily_calls("2017-03"))
    assert amounts(account) == {"Above a federal ceiling": "28.83"}  # 3,100 x (.01 - .0007)
    assert office.bill("2017-04-01")[0]["current_charges"] == "31.00"


def test_stimulation_counts_every_carrier_at_the_office(office):
    publish_own()
    account = office.open_account(tariff="own", opened_on="2020-03-01")
    office.open_account(
        ban="OTHER", acna="OTH", cic="5002", tariff="own", opened_on="2020-03-01", bill_day=15
    )
    office.import_calls(*daily_calls("2020-03", **FROM_KANSAS))
    assert amounts(account)["Access stimulation"] == "7.95"  # 3,100 x .002563
    office.import_calls(call("2020-03-20 09:00:00", direction="O", cic="5002", called="3165550100"))
    assert "Access stimulation" not in amounts(account)

"""The model notices a product that is wrong. Each seed draws the steps that its fault needs."""

from collections import defaultdict
from datetime import date

import pytest

from billing.receivables.tax_lines import AccountTaxes
from tariffs.receivables.allocation import _pay_in_order
from tests.histories.history import History

_taxes_on = AccountTaxes.on
FAULTS = {
    "a credit and a correction add up": (
        18,
        "tariffs.receivables.corrections._Bill._match",
        lambda *_: {},
    ),
    "a reduction keeps its late charge": (
        18,
        "billing.bill_run.interest_lines.drafted_reductions",
        lambda _: [],
    ),
    "a payment goes to the newest bill": (
        18,
        "tariffs.receivables.allocation._pay_in_order",
        lambda bills, *rest: _pay_in_order(bills[::-1], *rest),
    ),
    "an old bill takes the newest tax": (
        41,
        "billing.receivables.tax_lines.AccountTaxes.on",
        lambda taxes, _: _taxes_on(taxes, date.max),
    ),
    "a reduction is past due until it is printed": (
        55,
        "billing.receivables.balances.pending_reductions",
        lambda *_, **__: defaultdict(list),
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_the_model_finds_that(office, monkeypatch, fault):
    seed, target, faulty = FAULTS[fault]
    monkeypatch.setattr(target, faulty)
    with pytest.raises(AssertionError, match=", and not "):
        History(office, seed).run()

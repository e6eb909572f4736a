"""Works out every line again from the inputs that it kept, which no later setting can change."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal

from billing.accounts.models import Account
from billing.invoices.line_kinds import LineKind
from billing.invoices.shapes import WORKING
from billing.operations.verifying.adjustments import adjustment_faults, dispute_credit_faults
from billing.operations.verifying.billings import Billing, billings_of
from tariffs.errors import Refusal
from tariffs.facilities.prices import Price
from tariffs.interest import DAYS_A_MONTH
from tariffs.money import ZERO, dollars, to_cents
from tariffs.receivables.corrections import BillTax

# These amounts are not a quantity times a rate. A line keeps their terms only in its arithmetic.
_NUMBER = r"([\d,]+(?:\.\d+)?)"
_FIRST_AND_ADDITIONAL = re.compile(rf" first \+ {_NUMBER} × \${_NUMBER} additional")
_HELD_TO = re.compile(rf", held to \${_NUMBER}")
_AUDIT_LATE_CHARGE = re.compile(rf"\${_NUMBER} × {_NUMBER}%(?: a month × (\d+) days)?")
_WHOLE_BASE = re.compile(r"(\S+) of .* on earlier invoices")
# The average rate for a dollar-day is kept to ten places.
_RATE_STEP = Decimal("1e-10")


def line_faults() -> Iterator[str]:
    for account in Account.objects.all():
        for billing in billings_of(account):
            yield from (f"{billing}: {fault}." for fault in _faults(billing))


def _faults(billing: Billing) -> Iterator[str]:
    line = billing.line
    try:
        working = WORKING.read(line.working, line.working_version)
    except Refusal:
        return  # The check of stored calculations names it.
    if (before := working.get("billed_before")) and Decimal(before) != billing.billed_before:
        yield (
            f"it takes off {dollars(Decimal(before))} as billed before, but earlier invoices "
            f"billed {dollars(billing.billed_before)}"
        )
    if check := CHECK_OF_KIND.get(line.kind):
        yield from check(billing)
    else:
        yield f"Meetpoint has no kind of line named '{line.kind}'"


def _usage(billing: Billing) -> Iterator[str]:
    """Its quantity and rate are proved when its period is rated again from the calls."""
    working = billing.line.working
    miles = working.get("miles")
    times = (1 if miles is None else miles) * working.get("terminations", 1)
    share = Decimal(working.get("route_share_percent", 100)) / 100
    return billing.unless_priced_at(billing.line.rate * times * share)


def _quantity_times_rate(billing: Billing) -> Iterator[str]:
    return billing.unless_priced_at(billing.line.rate)


def _one_time(billing: Billing) -> Iterator[str]:
    line = billing.line
    tiered, held = _FIRST_AND_ADDITIONAL.search(line.arithmetic), _HELD_TO.search(line.arithmetic)
    if not (tiered or held):
        return _quantity_times_rate(billing)
    price = Price(
        rate=line.rate,
        citation="",
        additional=_number(tiered[2]) if tiered else None,
        most=_number(held[1]) if held else None,
    )
    units = _number(tiered[1]) + 1 if tiered else _number(line.arithmetic.partition(" ")[0])
    return billing.unless_priced_at(price.for_units(units)[0] / units)


def _accrued(billing: Billing) -> Iterator[str]:
    return billing.unless_priced_at(billing.line.rate, slack=abs(billing.quantity) * _RATE_STEP)


def _late_charge(billing: Billing) -> Iterator[str]:
    line = billing.line
    if "audit_id" in line.working and (terms := _AUDIT_LATE_CHARGE.match(line.arithmetic)):
        # A compounded rate is printed for the whole time, and not for a month.
        underpaid, percent, days = map(_number, terms.groups(str(DAYS_A_MONTH)))
        return billing.unless_worth(to_cents(underpaid * percent * days / DAYS_A_MONTH / 100))
    return _accrued(billing)


def _tax(billing: Billing) -> Iterator[str]:
    """The tax on an increase is rounded together with that of the bill which it corrects."""
    line, base = billing.line, to_cents(billing.quantity)
    whole = _WHOLE_BASE.match(line.arithmetic)
    tax = BillTax(
        key=line.key,
        taxed_on=line.applies_to,
        percent=line.rate * 100,
        base_before=_number(whole[1]) - base if whole else ZERO,
    )
    return billing.unless_worth(tax.on(base))


def _number(text: str) -> Decimal:
    return Decimal(re.sub("[$,]", "", text))


CHECK_OF_KIND: dict[str, Callable[[Billing], Iterator[str]]] = {
    LineKind.USAGE: _usage,
    LineKind.USAGE_ADJUSTMENT: _usage,
    LineKind.RECURRING: _quantity_times_rate,
    LineKind.NONRECURRING: _one_time,
    LineKind.OUTAGE_CREDIT: _quantity_times_rate,
    LineKind.LATE_CHARGE: _late_charge,
    LineKind.DISPUTE_CREDIT: dispute_credit_faults,
    LineKind.INTEREST: _accrued,
    LineKind.ADJUSTMENT: adjustment_faults,
    LineKind.TAX: _tax,
}

"""What staff should look at before a bill goes. A flag never changes the bill."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby

from billing.bill_run.federal import federal_findings
from billing.factors.warnings import factor_warnings
from billing.invoices.drafts import Draft
from billing.invoices.line_kinds import USAGE_KINDS, LineKind
from billing.invoices.models import BillCycle, InvoiceLine, UnpricedItem
from billing.invoices.stored_ratings import stored_usage
from billing.invoices.usage_lines import usage_subject
from billing.usage.gaps import silent_days, suspended_in
from billing.usage.misreading import doubts_about
from billing.usage.other_states import calls_in_other_states
from tariffs.money import ZERO, dollars, to_cents
from tariffs.rating.zones import unnamed_zones

_GUESSED_PIU = ("default", "dearest")


@dataclass(frozen=True)
class Flag:
    title: str
    message: str
    # The dollars at stake, or None where nothing on file can put a figure on it.
    amount: Decimal | None
    estimated: bool = False


def flags_of(draft: Draft) -> list[Flag]:
    checks = (
        _silence,
        _suspense,
        _misread,
        _unpriced,
        _zones,
        _other_state,
        _default_factors,
        _swing,
        _federal,
    )
    return [flag for check in checks for flag in check(draft)]


def _silence(draft: Draft) -> Iterator[Flag]:
    """Valued at the office's average day on this bill, or failing that on the last invoice."""
    for clli, days in silent_days(draft.period, draft.account).items():
        charged = _sum(line for line in _own_usage(draft) if line.end_office == clli)
        served = sum(map(draft.account.is_open_on, draft.period.each_day()))
        days_charged = served - len(days)
        if not charged and (last := draft.account.invoices.filter(voided_on=None).first()):
            charged = _sum(last.lines.filter(kind=LineKind.USAGE, end_office=clli))
            days_charged = last.period.days
        amount = _in_proportion(charged, len(days), days_charged)
        yield Flag("Days with no usage", f"{clli} sent no call on {_runs(days)}.", amount, True)


def _suspense(draft: Draft) -> Iterator[Flag]:
    """Valued at the bill's average call."""
    if found := suspended_in(draft.period, draft.account):
        ratings = (rating for rating in draft.usage_ratings if rating.period == draft.period)
        calls = sum(pool["calls"] for rating in ratings for pool in rating.pools)
        records = sum(each.records for each in found)
        reasons = "; ".join(f"{each.reason}: {each.records:,}" for each in found)
        message = f"Records in suspense may belong on this bill ({reasons})."
        amount = _in_proportion(_sum(_own_usage(draft)), records, calls)
        yield Flag("Suspended usage", message, amount, True)


def _misread(draft: Draft) -> Iterator[Flag]:
    batch_ids = {batch_id for rating in draft.usage_ratings for batch_id in rating.batch_ids}
    for file in doubts_about(batch_ids):
        yield Flag("Call file may be misread", f"{file}: {' '.join(file.warnings)}", None)


def _unpriced(draft: Draft) -> Iterator[Flag]:
    for reason in dict.fromkeys(item.reason for item in draft.unpriced):
        items = [item for item in draft.unpriced if item.reason == reason]
        values = [value for item in items if (value := _value_of(item, draft)) is not None]
        message = f"{reason.rstrip('.')}. It is left off the bill until it has a rate."
        yield Flag("Unpriced", message, sum(values, ZERO) if values else None, True)


def _value_of(item: UnpricedItem, draft: Draft) -> Decimal | None:
    """At the bill's average for the same element, or for all elements where it names none."""
    like = [
        line
        for line in _own_usage(draft)
        if line.unit == item.unit and item.element in ("", line.element)
    ]
    # Several elements charge the same minutes, which must count once.
    quantities = {(line.working["pool"], line.jurisdiction): line.quantity for line in like}
    return _in_proportion(_sum(like), item.quantity, sum(quantities.values()))


def _zones(draft: Draft) -> Iterator[Flag]:
    """Valued at all that the draft charges for the office's usage."""
    causes: dict[str, dict[str, None]] = defaultdict(dict)
    for rating in draft.usage_ratings:
        for unnamed in unnamed_zones(stored_usage(rating), draft.plan):
            causes[unnamed.end_office][f"{unnamed}."] = None
    for clli, sentences in causes.items():
        charged = _sum(ln for ln in draft.lines if ln.kind in USAGE_KINDS and ln.end_office == clli)
        yield Flag("Unknown rate zone", " ".join(sentences), charged)


def _other_state(draft: Draft) -> Iterator[Flag]:
    """Valued at the period's average minute."""
    for rating in draft.usage_ratings:
        if strays := calls_in_other_states(draft.account, rating.period, rating.batch_ids):
            seconds = sum(Decimal(pool["seconds"]) for pool in rating.pools)
            amount = _in_proportion(rating.total, sum(each.seconds for each in strays), seconds)
            message = (
                f"Some calls from {rating.period.start} to {rating.period.last_day} have both ends "
                f"in one state that is not their route's ({'; '.join(map(str, strays))}). They are "
                "rated as of unknown jurisdiction. If the office serves that state, add a route "
                "for it, with a first day."
            )
            yield Flag("Calls within another state", message, amount, True)


def _default_factors(draft: Draft) -> Iterator[Flag]:
    def rests_on_a_default(line: InvoiceLine) -> bool:
        piu, pvu = line.working["piu"], line.working["pvu"]
        no_pvu = pvu and pvu["source"] == "none" and line.jurisdiction == "intrastate"
        return piu["source"] in _GUESSED_PIU or bool(no_pvu)

    lines = [line for line in draft.lines if line.kind == LineKind.USAGE]
    billed = {usage_subject(draft.period), *(line.subject for line in lines)}
    ratings = [rating for rating in draft.usage_ratings if usage_subject(rating.period) in billed]
    if warnings := factor_warnings(ratings):
        yield Flag("Default factors", " ".join(warnings), _sum(filter(rests_on_a_default, lines)))


def _swing(draft: Draft) -> Iterator[Flag]:
    last = draft.earlier_cycles[-1] if draft.earlier_cycles else None
    # A bill that was too small to send has no figure on record.
    if last is None or last.outcome == BillCycle.Outcome.HELD:
        return
    issuer, invoice = draft.account.issuer, last.invoices.first()
    before = invoice.current_charges if invoice else ZERO
    change = draft.current_charges - before
    if change and abs(change) >= max(issuer.swing_amount, abs(before) * issuer.swing_percent / 100):
        message = (
            f"Charges are {dollars(draft.current_charges)}, "
            f"against {dollars(before)} on {last.bill_date}."
        )
        yield Flag("Large swing", message, change)


def _federal(draft: Draft) -> Iterator[Flag]:
    for found in federal_findings(draft):
        yield Flag(found.title, found.message, found.amount, found.estimated)


def _own_usage(draft: Draft) -> list[InvoiceLine]:
    return [line for line in draft.lines if line.subject == usage_subject(draft.period)]


def _sum(lines: Iterable[InvoiceLine]) -> Decimal:
    return sum((line.amount for line in lines), ZERO)


def _in_proportion(amount: Decimal, part: Decimal | int, whole: Decimal | int) -> Decimal | None:
    return to_cents(amount * part / whole) if amount and whole > 0 else None


def _runs(days: list[date]) -> str:
    """Such as "2011-03-02, 2011-03-05 to 2011-03-09"."""
    grouped = groupby(enumerate(days), key=lambda pair: pair[1].toordinal() - pair[0])
    runs = [[day for _, day in run] for _, run in grouped]
    return ", ".join(f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs)

"""An invoice's usage at one end office, and one line's working step by step."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.formats import date_format
from django.utils.text import capfirst

from billing.invoices.models import Invoice, InvoiceLine, UnpricedItem
from billing.invoices.shapes import FactorWorking, Working, volume_of
from billing.invoices.summary import labelled_pool
from billing.templatetags.figures import exact
from billing.usage.detail import has_calls
from tariffs.money import ZERO, dollars
from tariffs.terms import Jurisdiction


@dataclass(frozen=True)
class PoolLines:
    pool: Working
    days: str
    lines: list[InvoiceLine]
    unpriced: list[UnpricedItem]

    @property
    def total(self) -> Decimal:
        return sum((line.amount for line in self.lines), ZERO)


@dataclass(frozen=True)
class Step:
    name: str
    result: str
    why: str


def pools_at(invoice: Invoice, end_office: str) -> list[PoolLines]:
    """The bill's own pools, even those that cost nothing, and then those that it corrects."""
    found: dict[str, PoolLines] = {}

    def of(pool: Working) -> PoolLines:
        return found.setdefault(pool["pool"], PoolLines(labelled_pool(pool), _days(pool), [], []))

    own = invoice.usage_ratings.filter(period_start=invoice.period_start)
    for pools in own.values_list("pools", flat=True):
        for pool in pools:
            if pool["end_office"] == end_office:
                of(pool)
    for line in filter(has_calls, invoice.lines_in_full.filter(end_office=end_office)):
        of(line.working).lines.append(line)
    for item in filter(has_calls, invoice.unpriced_items.filter(end_office=end_office)):
        of(item.working).unpriced.append(item)
    return list(found.values())


def steps_of(line: InvoiceLine) -> list[Step]:
    """From the calls to the amount, all from what the line kept when it was issued."""
    amount = Step("Amount", dollars(line.amount), line.arithmetic)
    if not has_calls(line):
        return [amount]
    working = line.working
    count = working["calls"]
    calls = f"{exact(count)} call{'s' * (count != 1)}, {exact(working['seconds'])} seconds"
    steps = [Step("Calls", calls, f"Started from {_days(working)}.")]
    if line.unit == "minute":
        why = "Seconds are rounded once for the whole end office, never call by call."
        steps.append(Step("Minutes", exact(working["minutes"]), why))
    steps += _factor_step("Percent interstate use (PIU)", working["piu"])
    steps += _factor_step("Percent VoIP use (PVU)", working["pvu"])
    steps.append(_share_step(line))
    steps += _factor_step("Toll-free share at the originating rate", working["common_line_share"])
    if condition := working.get("condition"):
        why = "Of the tariff's rates that match these calls, the one for this ranks highest."
        steps.append(Step("Condition", capfirst(condition), why))
    rate = f"${line.rate:f} a {line.unit}{'' if working['miles'] is None else ' a mile'}"
    steps.append(Step("Rate", rate, ". ".join([line.citation, *working["notes"]])))
    if working["miles"] is not None:
        between = f"From {line.end_office} to {working['far_office']}, by V&H coordinates."
        steps.append(Step("Miles", str(working["miles"]), between))
    if "billed_before" in working:
        why = f"Rated again, the charge is worth {dollars(Decimal(working['worth_now']))}."
        steps.append(Step("Billed before", dollars(Decimal(working["billed_before"])), why))
    return [*steps, amount]


def calls_file_name(item: InvoiceLine | UnpricedItem) -> str:
    part = f"line-{item.position}" if isinstance(item, InvoiceLine) else f"unpriced-{item.pk}"
    return f"{item.invoice}-{part}-calls.csv"


def _days(pool: Working) -> str:
    ends = (date.fromisoformat(pool[end]) for end in ("first_day", "last_day"))
    return " to ".join(map(date_format, ends))


def _factor_step(name: str, factor: FactorWorking | None) -> list[Step]:
    return [Step(name, f"{factor['percent']}%", factor["explanation"])] if factor else []


def _share_step(line: InvoiceLine) -> Step:
    working, jurisdiction = line.working, Jurisdiction(line.jurisdiction)
    piu, pvu = working["piu"]["percent"], working["pvu"] and working["pvu"]["percent"]
    how = {
        Jurisdiction.INTERSTATE: f"{piu}%",
        Jurisdiction.VOIP: f"(100% − {piu}%) × {pvu}%",
        Jurisdiction.INTRASTATE: f"(100% − {piu}%)" + (f" × (100% − {pvu}%)" if pvu else ""),
    }[jurisdiction]
    whole = volume_of(working, line.unit)
    share = whole * Decimal(working["jurisdiction_percent"]) / 100
    why = f"{exact(whole)} {line.unit}s × {how}, not rounded."
    if "share" in working:
        share = Decimal(working["share"])
        why += " What the floor gives is shown to six places, and priced exactly."
    return Step(f"{jurisdiction.label} share", f"{exact(share)} {line.unit}s", why)

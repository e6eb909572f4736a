"""Works out all that a comparison shows."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from decimal import Decimal
from tempfile import TemporaryFile
from typing import Any

import polars as pl

from billing.accounts.models import Account, Office, Route
from billing.comparisons.billed_usage import first_ratings, pricing_notes, worth_less
from billing.comparisons.frames.matching import clock_skews, keys_of, pair_up
from billing.comparisons.frames.sides import Theirs, read_ours, read_theirs
from billing.comparisons.models import Comparison, Outcome
from billing.files.store import store_file
from billing.invoices.models import UsageRating
from billing.usage.frames.listing import csv_chunks, in_seconds
from billing.usage.reasons import Reason
from tariffs.money import ZERO, to_cents
from tariffs.periods import Period
from tariffs.rating.inputs import UsageTotal
from tariffs.terms import Direction, Placement, Service

_EXAMPLES = 10
_OF_A_CALL = ("call_id", "start", "seconds", "calling", "called")
_EVIDENCE = (
    *("outcome", "difference", "end_office", "direction"),
    *(f"billed_{column}" for column in _OF_A_CALL),
    *(f"carrier_{column}" for column in ("line", *_OF_A_CALL)),
)
_OUTCOME = pl.Enum(Outcome.values)


def fill_in_results(comparison: Comparison, report: Callable[[int], None]) -> None:
    """Stores the evidence, and leaves the comparison itself unsaved. `report` gets a percent."""
    ratings = first_ratings(comparison.invoice)
    days = Period(comparison.first_day, comparison.last_day + timedelta(days=1))
    theirs = read_theirs(comparison, days, lambda share: report(int(35 * share)))
    ours = read_ours(ratings, days)
    report(45)
    window = comparison.start_tolerance * 1000
    our_keys, their_keys = keys_of(ours, "office_id"), keys_of(theirs.calls)
    skews = clock_skews(our_keys, their_keys, window)
    overall_skew = skews.pop(None)
    report(55)
    pairs = pair_up(
        our_keys.with_columns(pl.col("at") + pl.col("office_id").replace_strict(skews)),
        their_keys,
        window=window,
        slack=comparison.length_tolerance * 1000,
    )
    report(80)
    left = theirs.calls.join(pairs, left_on="row", right_on="their_row", how="anti")
    by_our_clock = pl.col("start") - pl.duration(milliseconds=overall_skew, time_unit="ms")
    unbilled = left.filter(by_our_clock.dt.date().is_between(days.start, days.last_day))
    billed = _judged(ours, theirs.calls, pairs, comparison.length_tolerance * 1000)

    notes = pricing_notes(comparison.invoice)
    comparison.offices = [
        office | {"pricing_notes": notes.get(office["end_office"], [])}
        for office in _by_office(billed, skews)
    ]
    for outcome in (Outcome.MATCHED, Outcome.DIFFERING, Outcome.ONLY_OURS):
        setattr(comparison, outcome, sum(office[outcome] for office in comparison.offices))
    comparison.only_theirs, comparison.unreadable = unbilled.height, theirs.unreadable.height
    comparison.on_other_days = theirs.far_outside + left.height - unbilled.height
    comparison.cautions = _cautions(billed, theirs)
    if unbilled.height:
        comparison.cautions += _other_states(comparison.account)
    _estimate(comparison, ratings, billed, unbilled)
    report(90)
    _keep_evidence(comparison, _findings(billed, unbilled, theirs.unreadable))


def _as_carriers(calls: pl.DataFrame) -> pl.DataFrame:
    return calls.select(pl.all().name.prefix("carrier_"))


def _judged(
    ours: pl.DataFrame, theirs: pl.DataFrame, pairs: pl.DataFrame, slack: int
) -> pl.DataFrame:
    """Each billed call with its outcome, and the milliseconds by which it exceeds theirs."""
    calls = ours.join(pairs, "row", how="left").join(
        _as_carriers(theirs), left_on="their_row", right_on="carrier_row", how="left"
    )
    is_paired = pl.col("their_row").is_not_null()
    excess = pl.col("milliseconds").cast(pl.Int64) - pl.col("carrier_milliseconds").fill_null(0)
    difference = pl.coalesce(
        pl.when(is_paired & (excess.abs() > slack)).then(pl.lit("length")),
        *(
            pl.when(is_paired & pl.col(end).ne_missing(pl.col(f"carrier_{end}"))).then(
                pl.lit(f"{end} number")
            )
            for end in ("calling", "called")
        ),
    )
    outcome = (
        pl.when(~is_paired)
        .then(pl.lit(Outcome.ONLY_OURS.value, _OUTCOME))
        .when(difference.is_not_null())
        .then(pl.lit(Outcome.DIFFERING.value, _OUTCOME))
        .otherwise(pl.lit(Outcome.MATCHED.value, _OUTCOME))
    )
    cllis = dict(Office.objects.values_list("pk", "clli"))
    return calls.with_columns(
        outcome=outcome,
        difference=difference,
        excess=pl.when(~is_paired | (excess.abs() > slack)).then(excess).otherwise(0),
        end_office=pl.col("office_id").replace_strict(cllis),
        day=pl.col("start").dt.date(),
    )


def _by_office(billed: pl.DataFrame, skews: dict[int | None, int]) -> list[dict[str, Any]]:
    counted = (Outcome.MATCHED, Outcome.DIFFERING, Outcome.ONLY_OURS)
    offices = billed.group_by("end_office", "office_id").agg(
        *((pl.col("outcome") == outcome.value).sum().alias(outcome.value) for outcome in counted),
        excess_seconds=(pl.col("excess").sum() + 500) // 1000,
    )
    lead = (pl.col("office_id").replace_strict(skews) + 500) // 1000
    return offices.with_columns(skew_seconds=lead).drop("office_id").sort("end_office").to_dicts()


def _cautions(billed: pl.DataFrame, theirs: Theirs) -> list[str]:
    """Signs that the carrier's file is incomplete, which would swell the estimate."""
    cautions = []
    for column, what in {
        "end_office": "end office",
        "direction": "direction",
        "day": "day",
    }.items():
        groups = billed.group_by(column).agg(any_paired=pl.col("their_row").is_not_null().any())
        if missing := groups.filter(~pl.col("any_paired"))[column].cast(pl.String).sort().to_list():
            more = f" and {len(missing) - 5} more" if len(missing) > 5 else ""
            names = [Direction(name).label if column == "direction" else name for name in missing]
            cautions.append(
                f"Your file has none of the calls billed for this {what}: "
                f"{', '.join(names[:5])}{more}. Check that it is complete."
            )
    if theirs.unreadable.height:
        cautions.append(
            f"{theirs.unreadable.height:,} of your records could not be read, so their calls may "
            "be counted as billed and not in your file."
        )
    return cautions


def _other_states(account: Account) -> list[str]:
    """The carrier's file for a trunk group holds the calls of every state that it serves."""
    own = list(account.routes.all())
    routes = Route.objects.filter(account__carrier=account.carrier_id).exclude(account=account)
    return sorted(
        {
            f"Calls of {route.end_office}'s {route.state} numbers are billed on account "
            f"{route.account.ban}, so here they count as only in your file."
            for route in routes.select_related("account", "end_office")
            if any(map(route.differs_only_by_state, own))
        }
    )


def _estimate(
    comparison: Comparison,
    ratings: Sequence[UsageRating],
    billed: pl.DataFrame,
    unbilled: pl.DataFrame,
) -> None:
    missing = _excess(billed.filter(outcome=Outcome.ONLY_OURS.value))
    differing = _excess(billed.filter(outcome=Outcome.DIFFERING.value))
    as_billed, without_missing = worth_less(ratings, []), worth_less(ratings, missing)
    comparison.only_ours_amount = as_billed - without_missing
    comparison.differing_amount = without_missing - worth_less(ratings, missing + differing)
    seconds = sum(Decimal(pool["seconds"]) for rating in ratings for pool in rating.pools)
    extra = Decimal(unbilled["milliseconds"].cast(pl.Int64).sum()) / 1000
    comparison.only_theirs_amount = to_cents(as_billed * extra / seconds) if seconds else ZERO


def _excess(calls: pl.DataFrame) -> list[UsageTotal]:
    sums = calls.group_by("route_id", "day", "direction", "service", "placement", "voip").agg(
        calls=pl.col("their_row").null_count(), milliseconds=pl.col("excess").sum()
    )
    terms: dict[str, Any] = {"direction": Direction, "service": Service, "placement": Placement}
    return [
        UsageTotal(**row | {name: term(row[name]) for name, term in terms.items()})
        for row in sums.iter_rows(named=True)
    ]


def _findings(
    billed: pl.DataFrame, unbilled: pl.DataFrame, unreadable: pl.DataFrame
) -> pl.DataFrame:
    labels = dict(Reason.choices)
    findings = [
        billed.filter(pl.col("outcome") != Outcome.MATCHED.value).sort("outcome", "start", "row"),
        _as_carriers(unbilled.sort("line")).with_columns(
            outcome=pl.lit(Outcome.ONLY_THEIRS.value, _OUTCOME)
        ),
        _as_carriers(unreadable).with_columns(
            outcome=pl.lit(Outcome.UNREADABLE.value, _OUTCOME),
            difference=pl.col("carrier_reason").cast(pl.String).replace(labels),
        ),
    ]
    return (
        pl.concat(findings, how="diagonal")
        .with_columns(seconds=in_seconds("milliseconds"))
        .with_columns(carrier_seconds=in_seconds("carrier_milliseconds"))
        .rename({column: f"billed_{column}" for column in _OF_A_CALL})
        .select(_EVIDENCE)
    )


def _keep_evidence(comparison: Comparison, findings: pl.DataFrame) -> None:
    firsts = findings.group_by("outcome", maintain_order=True).head(_EXAMPLES)
    as_text = firsts.with_columns(pl.col(pl.Datetime).dt.strftime("%F %T")).cast(pl.String)
    comparison.examples = {
        outcome: examples.to_dicts() for (outcome,), examples in as_text.group_by("outcome")
    }
    with TemporaryFile() as evidence:
        evidence.writelines(csv_chunks(_EVIDENCE, findings.iter_slices(100_000)))
        name = f"comparison-{comparison.pk}-{comparison.invoice}.csv"
        comparison.evidence = store_file(evidence, folder="comparisons", name=name)

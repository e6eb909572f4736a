"""Prices an account's facilities with the tariffs and factors that each bill had."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property, partial
from typing import Self

from billing.accounts.business_days import BusinessDays
from billing.accounts.models import Account
from billing.accounts.plans import tariff_plan
from billing.facilities.models import CircuitService, PrimeRate
from billing.facilities.price_fields import PriceDetails
from billing.factors.in_force import factors_in_force, factors_on_file
from billing.invoices.drafts import Draft
from billing.invoices.models import BillCycle, UsageRating
from billing.invoices.schedule import bill_date_after
from billing.invoices.shapes import Working
from tariffs.calendar import DAY
from tariffs.facilities.prices import facilities_of, facilities_under, label_of
from tariffs.facilities.shares import Evidence, Share, shares_over
from tariffs.money import grouped
from tariffs.periods import Period
from tariffs.rating.inputs import Factor, TariffPlan
from tariffs.rating.results import AppliedFactor
from tariffs.schema.facilities import Facilities, Listing
from tariffs.schema.tariff import Tariff


@dataclass(kw_only=True)
class Pricer:
    """A charge keeps the factors of the first bill that could carry it."""

    account: Account
    known_on: date
    plan: TariffPlan
    factors: list[Factor]
    cycles: list[BillCycle]
    draft: Draft | None = None
    _in_force: dict[date, tuple[Factor, ...]] = field(default_factory=dict)
    _usage_pius: dict[date, AppliedFactor | None] = field(default_factory=dict, init=False)

    @classmethod
    def for_draft(cls, draft: Draft) -> Self:
        return cls(
            account=draft.account,
            known_on=draft.bill_date,
            plan=draft.plan,
            factors=draft.factors_on_file,
            cycles=draft.earlier_cycles,
            draft=draft,
        )

    @classmethod
    def for_account(cls, account: Account, *, today: date) -> Self:
        """For quotes and pages: what the bills will say, as far as can be known today."""
        return cls(
            account=account,
            known_on=today,
            plan=tariff_plan(account),
            factors=factors_on_file(account),
            cycles=list(account.cycles.all()),
        )

    @classmethod
    def today(cls, account: Account) -> Self:
        return cls.for_account(account, today=account.issuer.today())

    def tariff_on(self, day: date) -> Tariff:
        """Gives the tariff whose facility rules hold."""
        return self.plan.on(day).primary

    def facilities_on(self, day: date) -> Facilities:
        return facilities_of(self.tariff_on(day))

    def label(self, listing: Listing, element: str, day: date) -> str:
        return label_of(self.tariff_on(day), listing, element)

    def facilities_for(self, row: PriceDetails, day: date) -> Facilities:
        return facilities_under(self.plan.on(day), interstate=row.is_interstate)

    def label_for(self, row: PriceDetails, listing: Listing, day: date) -> str:
        item = self.facilities_for(row, day).items(listing).get(row.element)
        return item.label if item else row.element

    @cached_property
    def business_days(self) -> BusinessDays:
        return BusinessDays(self.account.issuer)

    def prime_on(self, day: date) -> PrimeRate | None:
        """The latest known, for a day that is still to come."""
        return next((r for r in self._primes if r.starts_on <= min(day, self.known_on)), None)

    def first_bill(self, day: date) -> date:
        """The first bill date on or after the day."""
        later = (bill_date for bill_date in self._bill_dates if bill_date >= day)
        after = max(day - DAY, self.account.opened_on)
        return next(later, None) or bill_date_after(after, bill_day=self.account.bill_day)

    def month_start(self, day: date) -> date:
        """Of the bill month that holds the day."""
        start = max((d for d in self._bill_dates if d <= day), default=self.account.opened_on)
        while (following := self.first_bill(start + DAY)) <= day:
            start = following
        return start

    def evidence(
        self, row: PriceDetails, *, started_on: date, day: date, wholly_intrastate: bool = False
    ) -> Evidence:
        bill_date = self.first_bill(day)
        return Evidence(
            factors=self._factors_for(bill_date),
            traffic=row.traffic,
            usage_piu=partial(self._usage_piu, bill_date),
            piu_on_order=row.piu,
            started_on=started_on,
            first_day_charged=day,
            wholly_intrastate=wholly_intrastate,
        )

    def shares_through(
        self, service: CircuitService, period: Period
    ) -> list[tuple[Period, list[Share]]]:
        """For days within one bill month."""
        first_charged = max(self.month_start(period.start), service.started_on)
        evidence = self.evidence(service, started_on=service.started_on, day=first_charged)
        return shares_over(service.wanted, self.plan, period, evidence)

    def shares_on(self, service: CircuitService, day: date) -> list[Share]:
        return self.shares_through(service, Period(day, day + DAY))[0][1]

    @cached_property
    def _bill_dates(self) -> list[date]:
        dates = [cycle.bill_date for cycle in self.cycles]
        return [*dates, self.draft.bill_date] if self.draft else dates

    @cached_property
    def _primes(self) -> list[PrimeRate]:
        return list(PrimeRate.objects.all())

    def _factors_for(self, bill_date: date) -> tuple[Factor, ...]:
        if bill_date not in self._in_force:
            cycle = next((each for each in self.cycles if each.bill_date == bill_date), None)
            self._in_force[bill_date] = factors_in_force(
                self.factors,
                self.plan,
                bill_date=bill_date,
                known_on=self.known_on,
                last_id_when_billed=cycle.last_factor_id if cycle else None,
            )
        return self._in_force[bill_date]

    def _usage_piu(self, bill_date: date) -> AppliedFactor | None:
        """Of the usage on that bill. A bill that is still to come goes by the last."""
        bill_date = min([bill_date, *self._bill_dates[-1:]])
        if bill_date not in self._usage_pius:
            rating = self._last_rating(bill_date)
            self._usage_pius[bill_date] = (
                _overall_piu(rating.period, rating.pools) if rating else None
            )
        return self._usage_pius[bill_date]

    def _last_rating(self, bill_date: date) -> UsageRating | None:
        drafted = self.draft.usage_ratings if self.draft else ()
        if rating := next((each for each in drafted if each.period_end == bill_date), None):
            return rating
        stored = self.account.usage_ratings.filter(invoice__voided_on=None, period_end=bill_date)
        return stored.only("account", "period_start", "period_end", "pools").last()


def _overall_piu(period: Period, pools: Iterable[Working]) -> AppliedFactor | None:
    weighed = [(pool["minutes"], Decimal(pool["piu"]["percent"])) for pool in pools]
    minutes = sum(count for count, _ in weighed)
    if not minutes:
        return None
    interstate = sum((count * percent / 100 for count, percent in weighed), Decimal(0))
    # A floor gives a pool's percent many decimals, which would clutter the explanation.
    shown = interstate.quantize(Decimal("0.01"), ROUND_HALF_UP)
    return AppliedFactor(
        percent=(100 * interstate / minutes).quantize(Decimal(1), ROUND_HALF_UP),
        source="usage",
        explanation=(
            f"{grouped(shown)} of the account's {minutes:,} minutes from {period.start} "
            "were interstate"
        ),
    )

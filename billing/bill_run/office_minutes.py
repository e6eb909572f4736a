"""Each end office's interstate minutes in a calendar month, which decide access stimulation."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property, partial

from django.core.cache import cache
from django.db.models import Max

from billing.accounts.models import Account, Issuer, Route, TariffMove
from billing.accounts.plans import rating_routes, tariff_plan
from billing.factors.in_force import factors_by_account, factors_in_force
from billing.factors.models import Factor
from billing.usage.call_store import accepted_parts
from billing.usage.totals import usage_totals
from tariffs.calendar import add_months
from tariffs.ceilings.stimulation import Minutes, interstate_minutes
from tariffs.models import TariffVersion
from tariffs.periods import Period
from tariffs.rating import inputs
from tariffs.rating.results import SplitPool
from tariffs.rating.usage import split_usage

_KEPT_FOR_SECONDS = 60 * 60


class OfficeMinutes:
    """Counts every account of an issuer, whatever its bill day, and prices nothing.

    A bill run's drafts share each month's answer, until its calls or a setting change.
    """

    def __init__(self, issuer: Issuer) -> None:
        self._issuer = issuer
        self._months: dict[date, dict[str, Minutes]] = {}

    def in_month(self, first_day: date) -> dict[str, Minutes]:
        if first_day not in self._months:
            self._months[first_day] = self._shared(Period(first_day, add_months(first_day, 1)))
        return self._months[first_day]

    def _shared(self, month: Period) -> dict[str, Minutes]:
        parts = accepted_parts().filter(day__gte=month.start, day__lt=month.end)
        batch_ids = sorted(set(parts.order_by().values_list("batch", flat=True).distinct()))
        if not batch_ids:
            return {}
        state = (self._issuer.pk, month.start, len(batch_ids), batch_ids[-1], *self._settings)
        key, count = "/".join(map(str, state)), partial(self._splits, month, batch_ids)
        minutes = cache.get_or_set(
            f"office-minutes/{key}", lambda: interstate_minutes(count()), _KEPT_FOR_SECONDS
        )
        return minutes or {}

    @cached_property
    def _settings(self) -> list[int | None]:
        """These change with any edit that can move a minute between jurisdictions or offices."""
        tables = (Account.history, Route.history, TariffMove.history)
        return [
            rows.aggregate(last=Max("pk"))["last"]
            for rows in (*tables, Factor.objects, TariffVersion.objects)
        ]

    @cached_property
    def _accounts(
        self,
    ) -> list[tuple[Account, inputs.TariffPlan, tuple[inputs.Route, ...], list[inputs.Factor]]]:
        accounts = list(self._issuer.accounts.all())
        factors = factors_by_account(accounts)
        return [(a, tariff_plan(a), rating_routes(a), factors[a.pk]) for a in accounts]

    def _splits(self, month: Period, batch_ids: list[int]) -> Iterator[SplitPool]:
        for account, plan, routes, on_file in self._accounts:
            if totals := usage_totals(account, plan.rate_periods(month), batch_ids):
                factors = factors_in_force(on_file, plan, bill_date=month.end, known_on=month.end)
                usage = inputs.PeriodUsage(
                    period=month, routes=routes, totals=totals, factors=factors
                )
                yield from split_usage(usage, plan)

"""Accounts for a rated period's minutes: accepted = charged + free by a cited rate + unpriced."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from billing.common.stored_shapes import StoredShape
from billing.invoices.models import UsageRating
from tariffs.rating.results import Fate


@dataclass(frozen=True, kw_only=True)
class MinuteSum:
    first_day: date
    last_day: date
    # After rounding, which is done once for each end office.
    accepted: int
    charged: Decimal
    free: Decimal
    unpriced: Decimal
    free_under: tuple[str, ...]

    @property
    def accounted_for(self) -> Decimal:
        return self.charged + self.free + self.unpriced


MINUTE_SUM = StoredShape("sum of minutes", MinuteSum)


def minute_sum(rating: UsageRating) -> MinuteSum | None:
    """Gives None for a rating of the first release, which did not keep what became of minutes."""
    pools = rating.pools
    if not all("fates" in pool for pool in pools):
        return None
    minutes = {fate: sum((Decimal(p["fates"][fate]) for p in pools), Decimal(0)) for fate in Fate}
    return MinuteSum(
        first_day=rating.period.start,
        last_day=rating.period.last_day,
        accepted=sum(pool["minutes"] for pool in pools),
        charged=minutes[Fate.CHARGED],
        free=minutes[Fate.FREE],
        unpriced=minutes[Fate.UNPRICED],
        free_under=tuple(dict.fromkeys(cite for pool in pools for cite in pool["free_under"])),
    )

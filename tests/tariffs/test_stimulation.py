"""One end office's interstate minutes, given by month as (terminating, originating)."""

from datetime import date
from decimal import Decimal

import pytest

from tariffs.calendar import add_months
from tariffs.ceilings.limits import Area, CarrierType
from tariffs.ceilings.stimulation import LocalCarrier, Minutes, stimulation_during
from tariffs.periods import Period

MARCH = date(2026, 3, 1)
COMPETITIVE = LocalCarrier()
PRICE_CAP = LocalCarrier(carrier_type=CarrierType.INCUMBENT)
RURAL = LocalCarrier(carrier_type=CarrierType.INCUMBENT, area=Area.RATE_OF_RETURN)
SHARING = LocalCarrier(carrier_type=CarrierType.INCUMBENT, shares_revenue=True)


def is_stimulating(carrier, by_months_back, known_on=date(2026, 4, 1)):
    months = {
        add_months(MARCH, -back): {"EO": Minutes(*map(Decimal, minutes))}
        for back, minutes in by_months_back.items()
    }
    period = Period(MARCH, known_on)
    return bool(stimulation_during(period, carrier, lambda m: months.get(m, {}), known_on=known_on))


@pytest.mark.parametrize(
    ("carrier", "minutes", "meets"),
    [
        (COMPETITIVE, {0: (6000, 1000)}, True),
        (COMPETITIVE, {0: (5999, 1000)}, False),
        (COMPETITIVE, {0: (0, 0)}, False),
        (COMPETITIVE, {0: (3000, 1000), 12: (100, 100)}, False),
        (PRICE_CAP, {0: (9_000_000, 1)}, False),
        # Three months must hold 3 x 500,000 minutes, at 10 to 1 in all.
        (RURAL, {0: (700_000, 50_000), 1: (400_000, 50_000), 2: (400_000, 50_000)}, True),
        (RURAL, {0: (700_000, 50_001), 1: (400_000, 50_000), 2: (400_000, 50_000)}, False),
        (RURAL, {0: (699_999, 1), 1: (400_000, 1), 2: (400_000, 1)}, False),
        (RURAL, {0: (700_000, 1), 1: (400_000, 1), 3: (400_000, 1)}, False),
        (SHARING, {0: (3000, 1000)}, True),
        (SHARING, {0: (2999, 1000)}, False),
        (SHARING, {0: (2001, 1000), 12: (1000, 1000)}, True),
        (SHARING, {0: (1000, 2001), 12: (1000, 1000)}, True),
        (SHARING, {0: (2000, 2000), 12: (1000, 1000)}, False),
        (SHARING, {0: (2001, 1000), 11: (1000, 1000)}, False),
    ],
)
def test_each_kind_of_carrier_has_its_own_test(carrier, minutes, meets):
    assert is_stimulating(carrier, minutes) is meets


def test_the_status_ends_after_six_months_below():
    assert is_stimulating(COMPETITIVE, {6: (6000, 1000)})
    assert not is_stimulating(COMPETITIVE, {7: (6000, 1000)})


def test_a_month_is_not_tested_until_it_ends():
    assert not is_stimulating(COMPETITIVE, {0: (6000, 1000)}, known_on=date(2026, 3, 31))

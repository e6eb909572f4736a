import pytest
import time_machine

from tests.billing.money.stories import Story


@pytest.fixture
def clock():
    with time_machine.travel("2011-03-01 18:00 +0000") as traveller:
        yield traveller


@pytest.fixture
def story(office, clock):
    return Story(office, clock)

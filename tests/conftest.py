import pytest
from django.core.cache import cache
from hypothesis import HealthCheck, settings

from billing.common import guards
from billing.common.tenancy import all_carriers
from tests.office import Office

pytest_plugins = ["tests.installs.fixtures"]

settings.register_profile(
    "meetpoint",
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("meetpoint")


def pytest_addoption(parser):
    parser.addoption("--histories", type=int, default=8, help="How many random histories to run.")
    parser.addoption("--first-seed", type=int, default=0, help="The seed of the first history.")


@pytest.fixture
def office(db, tmp_path):
    """The billing office, which sees every carrier. Tasks queued on commit do not run."""
    cache.clear()
    with all_carriers():
        yield Office(tmp_path)


@pytest.fixture
def live_office(transactional_db, tmp_path):
    """The same with real commits, so tasks run and other threads see the data."""
    cache.clear()
    with all_carriers():
        yield Office(tmp_path)
    # Django empties the tables after such a test, and then lays the guards again.
    guards.remove_guards()

"""Each release's frozen data, on each database, under today's code."""

import gzip
import tarfile
from contextlib import ExitStack

import psycopg
import pytest

from tests.installs.install import Install
from tests.installs.servers import scratch_database
from tests.releases import RELEASES


@pytest.fixture(scope="module", params=RELEASES, ids=str)
def release(request):
    return request.param


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def new_install(request, tmp_path_factory):
    with ExitStack() as stack:

        def make():
            on_server = request.param == "postgresql"
            url = stack.enter_context(scratch_database()) if on_server else ""
            install = Install(tmp_path_factory.mktemp("data"), DATABASE_URL=url)
            stack.callback(install.kill_all)
            return install

        yield make


@pytest.fixture(scope="module")
def as_left(new_install):
    """Makes an install as a release left it, before `migrate`."""

    def make(folder):
        install = new_install()
        with tarfile.open(folder / "data.tar.gz") as data:
            data.extractall(install.folder, filter="data")
        if url := install.environment["DATABASE_URL"]:
            (install.folder / "meetpoint.sqlite3").unlink()
            with psycopg.connect(url) as database:
                database.execute(gzip.decompress((folder / "postgresql.sql.gz").read_bytes()))
        return install

    return make

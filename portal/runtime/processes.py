"""Starts long-running processes."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError
from django.db import connection

from billing.common.commands import BillingCommand
from billing.common.migration_state import is_migrated
from portal.demo.presence import has_demo_data

_SECONDS_TO_STOP = 60


class ProcessCommand(BillingCommand):
    """Refuses to run against a database that is out of date, or against the demo in production."""

    def check_database(self) -> None:
        super().check_database()
        if not is_migrated():
            raise CommandError("The database is not up to date. Run the migrate command first.")
        if settings.PRODUCTION and has_demo_data():
            raise CommandError("This database holds the demo. Production needs one of its own.")
        connection.close()  # Not to be shared with the processes that this one forks.


def run_together(commands: Mapping[str, Sequence[str]]) -> str | None:
    """Runs Meetpoint commands until a signal, or until one ends, whose name is then returned."""
    signalled: list[int] = []

    def note(number: int, _: Any) -> None:
        signalled.append(number)

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, note)
    # A child that finds the package by our own path also works in a checkout, from any folder.
    search_path = [str(settings.BASE_DIR), *filter(None, [os.environ.get("PYTHONPATH")])]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(search_path)}
    children = {
        name: subprocess.Popen([sys.executable, "-m", "portal", *command], env=environment)  # noqa: S603
        for name, command in commands.items()
    }
    try:
        while not signalled:
            for name, child in children.items():
                if child.poll() is not None and not signalled:
                    return name
            time.sleep(0.2)
        return None
    finally:
        _stop(list(children.values()))


def _stop(children: list[subprocess.Popen[bytes]]) -> None:
    for child in children:
        child.terminate()
    deadline = time.monotonic() + _SECONDS_TO_STOP
    for child in children:
        with suppress(subprocess.TimeoutExpired):
            child.wait(max(0, deadline - time.monotonic()))
        child.kill()

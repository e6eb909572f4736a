"""Times import_usage on the same made-up calls as a plain table, with trunks, and as EMI.

    python -m tests.benchmarks.switch_files --calls 10000000

The targets are under 1 GB, and at most 1.5 times the plain table's time for each byte. What a
command takes to start, which is timed on a file of one call, is left out of the ratios.
"""

import argparse
import os
import shutil
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.usage_import import best_of, run, show

LAYOUTS = {"plain": "Plain table", "trunks": "Trunks and times", "emi": "EMI"}


def make(code, *args):
    """In a process of its own, so that this one stays small."""
    imports = "import sys, pathlib; from tests.benchmarks.made_up_calls import *"
    run("-c", f"{imports}; path = pathlib.Path(sys.argv[1]); {code}", *args)


def measure(folder, options):
    calls, ready, data = folder / "calls", folder / "ready", folder / "data"
    make("write_setup(path, with_trunks=True)", folder)
    run("manage.py", "migrate", data_dir=ready)
    run("manage.py", "load", folder, data_dir=ready)

    def import_afresh(count):
        shutil.rmtree(data, ignore_errors=True)
        shutil.copytree(ready, data)
        os.sync()
        done = run("manage.py", "import_usage", calls, data_dir=data)
        assert f"{count} read, {count} accepted" in done.printed, done.printed
        return done

    def timed(layout, count):
        make(f"write_calls(path, {count}, layout='{layout}')", calls)
        return best_of(options.rounds, partial(import_afresh, count))

    starting, costs = timed("plain", 1), {}
    show("One call", starting)
    for layout, name in LAYOUTS.items():
        done, size = timed(layout, options.calls), calls.stat().st_size
        show(f"{name}, {size / 10**6:,.0f} MB", done)
        costs[name] = (
            (done.seconds - starting.seconds) / size,
            (done.cpu_seconds - starting.cpu_seconds) / size,
        )
    plain_time, plain_cpu = costs.pop(LAYOUTS["plain"])
    for name, (time, cpu) in costs.items():
        ratios = f"{time / plain_time:.2f} times the time, {cpu / plain_cpu:.2f} times the CPU"
        print(f"{name}, for each byte against the plain table: {ratios}.")


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--calls", type=int, default=10_000_000)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    with TemporaryDirectory(prefix="meetpoint-benchmark-") as folder:
        measure(Path(folder), options)


if __name__ == "__main__":
    main()

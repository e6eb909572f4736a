"""What each release stored and offered, frozen, for the tests that hold later code to it."""

import json
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Release:
    name: str
    commit: str

    def __str__(self):
        return f"release-{self.name}"

    @property
    def folder(self):
        return Path(__file__).parent / self.name

    def read(self, name):
        return json.loads((self.folder / f"{name}.json").read_text())


# To add a release: list it here, and run `python -m tests.releases.freeze NAME`.
RELEASES = (Release("1", "b8b12bb"),)

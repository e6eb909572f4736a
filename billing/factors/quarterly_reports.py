"""One quarter's report of one kind, and whether it has come."""

from dataclasses import dataclass
from datetime import date

from tariffs.periods import Period
from tariffs.schema.reporting import FactorKind
from tariffs.terms import Term


class DutyStatus(Term):
    DUE = "due"
    REPORTED = "reported"
    LATE = "late"
    MISSED = "missed"
    UNCHANGED = "unchanged"


@dataclass(frozen=True, kw_only=True)
class Duty:
    kind: FactorKind
    due_on: date
    covers: Period
    received_on: date | None
    today: date

    @property
    def optional(self) -> bool:
        """A carrier must report its PIU each quarter, and may update its PVU."""
        return self.kind is FactorKind.PVU

    @property
    def status(self) -> DutyStatus:
        if self.received_on:
            return DutyStatus.REPORTED if self.received_on <= self.due_on else DutyStatus.LATE
        if self.today <= self.due_on:
            return DutyStatus.DUE
        return DutyStatus.UNCHANGED if self.optional else DutyStatus.MISSED

    @property
    def is_open(self) -> bool:
        return self.status in (DutyStatus.DUE, DutyStatus.MISSED)

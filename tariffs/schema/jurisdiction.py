"""Where each kind of traffic gets its percent interstate use (PIU)."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, model_validator

from tariffs.schema.base import Dated, FaultAt, Percent
from tariffs.terms import Service

PiuSource = Literal[
    "measured_on_route", "measured_at_office", "measured_terminating", "report", "order"
]


def _has_no_repeat(sources: tuple[PiuSource, ...]) -> tuple[PiuSource, ...]:
    if len(set(sources)) != len(sources):
        raise ValueError("names a source twice")
    return sources


PiuSources = Annotated[tuple[PiuSource, ...], AfterValidator(_has_no_repeat)]


class PiuRule(Dated):
    """Each list is tried in order, and `otherwise` ends them all."""

    # each_call: a call whose numbers place it needs no factor.
    # measured: placeable originating calls share the PIU that they show together.
    placing: Literal["each_call", "measured"]
    originating: PiuSources
    terminating: PiuSources
    toll_free: PiuSources
    otherwise: Percent | Literal["dearest"]
    wholly_intrastate: frozenset[Service] = frozenset()
    # Terminating minutes of unknown jurisdiction take the PIU only up to this percent of all the
    # route's terminating minutes. The rest are intrastate.
    unidentified_floor: Percent | None = None

    @model_validator(mode="after")
    def _has_no_idle_setting(self) -> Self:
        if self.unidentified_floor is not None and self.placing != "each_call":
            cause = "this needs 'placing: each_call', which keeps unidentified calls apart"
            raise FaultAt(cause, "unidentified_floor")
        for key in ("originating", "toll_free"):
            if "measured_terminating" in getattr(self, key):
                raise FaultAt("measured_terminating is a source for terminating calls only", key)
        return self

    @property
    def unidentified_terms(self) -> tuple[int | None, bool]:
        """A change in these begins a new rate period, so that it holds from its own date."""
        return self.unidentified_floor, "measured_terminating" in self.terminating

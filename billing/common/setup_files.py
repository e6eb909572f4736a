from collections.abc import Callable
from dataclasses import dataclass

from billing.common.validation import Change
from billing.tables.layouts import Layout, Row


@dataclass(frozen=True, kw_only=True)
class SetupFile:
    """One kind of file that `load` takes. Applying a row twice must change nothing."""

    name: str
    layout: Layout
    apply: Callable[[Row], Change]

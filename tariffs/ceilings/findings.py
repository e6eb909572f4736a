from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Finding:
    """What a check found on a bill, in words for staff, with the dollars at stake."""

    title: str
    message: str
    amount: Decimal
    estimated: bool = False

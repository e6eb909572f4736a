from billing.usage.models.calls import (
    BooksVersion,
    CallBatch,
    CallPart,
    DailyUsage,
    SuspenseGroup,
    UsageFile,
)
from billing.usage.models.numbering import AreaCode, OfficeNumber
from billing.usage.models.profiles import ImportProfile, ProfileRule
from billing.usage.models.trunks import LocalTrunk

__all__ = [
    "AreaCode",
    "BooksVersion",
    "CallBatch",
    "CallPart",
    "DailyUsage",
    "ImportProfile",
    "LocalTrunk",
    "OfficeNumber",
    "ProfileRule",
    "SuspenseGroup",
    "UsageFile",
]

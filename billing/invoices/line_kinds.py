"""What each kind of invoice line means. Tax, the ledger, disputes and late charges all ask here."""

from dataclasses import dataclass
from typing import Literal

from django.db import models

from billing.common.gl_accounts import Book, EntryKind


@dataclass(frozen=True)
class Meaning:
    label: str
    gl_account: Book = Book.REVENUE
    entry_kind: EntryKind = EntryKind.CHARGES
    # A charge for service, and not a credit, tax or fee that follows from one.
    is_service: bool = False
    is_usage: bool = False
    # The kind of charge that it counts as for a tax. Blank is not taxed.
    taxed_as: Literal["", "usage", "recurring", "nonrecurring"] = ""
    can_be_disputed: bool = True
    bears_late_charges: Literal["yes", "no", "unless_net_of_tax"] = "yes"

    @property
    def is_taxed(self) -> bool:
        return bool(self.taxed_as)


MEANINGS = {
    "usage": Meaning("Usage", is_service=True, is_usage=True, taxed_as="usage"),
    "usage_adjustment": Meaning(
        "Corrections to earlier usage", is_service=True, is_usage=True, taxed_as="usage"
    ),
    "recurring": Meaning("Monthly charges", is_service=True, taxed_as="recurring"),
    "nonrecurring": Meaning("One-time charges", is_service=True, taxed_as="nonrecurring"),
    "outage_credit": Meaning("Outage credits", taxed_as="recurring"),
    "late_charge": Meaning(
        "Late charges", Book.LATE_CHARGES, EntryKind.LATE_CHARGES, bears_late_charges="no"
    ),
    "dispute_credit": Meaning(
        "Dispute credits", Book.UNBILLED, EntryKind.DISPUTE_CREDIT, can_be_disputed=False
    ),
    "interest": Meaning("Interest", Book.INTEREST, EntryKind.INTEREST),
    "adjustment": Meaning("Adjustments"),
    "tax": Meaning(
        "Taxes and surcharges",
        Book.TAX_PAYABLE,
        EntryKind.TAXES,
        bears_late_charges="unless_net_of_tax",
    ),
}


class LineKind(models.TextChoices):
    """In the order in which an invoice lists them."""

    USAGE = "usage", MEANINGS["usage"].label
    USAGE_ADJUSTMENT = "usage_adjustment", MEANINGS["usage_adjustment"].label
    RECURRING = "recurring", MEANINGS["recurring"].label
    NONRECURRING = "nonrecurring", MEANINGS["nonrecurring"].label
    OUTAGE_CREDIT = "outage_credit", MEANINGS["outage_credit"].label
    LATE_CHARGE = "late_charge", MEANINGS["late_charge"].label
    DISPUTE_CREDIT = "dispute_credit", MEANINGS["dispute_credit"].label
    INTEREST = "interest", MEANINGS["interest"].label
    ADJUSTMENT = "adjustment", MEANINGS["adjustment"].label
    TAX = "tax", MEANINGS["tax"].label


TAXED_KINDS = frozenset(kind for kind, meaning in MEANINGS.items() if meaning.is_taxed)
# The kinds of charge to which a tax can be limited, as a tax line names them.
TAX_KINDS = {"usage": "usage", "recurring": "monthly", "nonrecurring": "one-time"}
SERVICE_KINDS = frozenset(kind for kind, meaning in MEANINGS.items() if meaning.is_service)
USAGE_KINDS = frozenset(kind for kind, meaning in MEANINGS.items() if meaning.is_usage)


class Change(models.TextChoices):
    """What a line does to a charge. It is blank on the line that first bills one."""

    INCREASE = "increase", "Increase"
    CORRECTION = "correction", "Correction"
    REFUND = "refund", "Outage credit, or refund of days billed ahead"
    CREDIT = "credit", "Credit"
    OFFSET = "offset", "Part of a credit that is given another way"

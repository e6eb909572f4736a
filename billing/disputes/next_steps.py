"""What a carrier, or staff on its behalf, may do next with a dispute."""

from dataclasses import dataclass

from billing.disputes.decisions import bar_to_review, can_accept
from billing.disputes.models import Dispute
from billing.disputes.terms import BillTerms, dispute_terms


@dataclass(frozen=True, kw_only=True)
class Moves:
    terms: BillTerms
    withdraw: bool
    review: bool
    accept: bool


def moves_for(dispute: Dispute, *, from_staff: bool = False) -> Moves:
    terms = dispute_terms(dispute.account, dispute.bill_date)
    return Moves(
        terms=terms,
        withdraw=dispute.is_open,
        review=not bar_to_review(
            dispute, terms, dispute.account.issuer.today(), from_staff=from_staff
        ),
        accept=can_accept(dispute),
    )

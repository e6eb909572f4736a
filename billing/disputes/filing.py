"""Takes a claim: from the carrier, or from staff for one that came on paper."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.accounts.models import Account
from billing.common.validation import save_valid
from billing.disputes.limits import check_lines, check_room
from billing.disputes.models import Dispute, DisputeEvent
from billing.disputes.terms import BillTerms, dispute_terms
from billing.disputes.thread import Evidence, add_event, check_length, tell_carrier
from billing.invoices.models import Invoice, InvoiceLine
from billing.ledger.limits import check_amount, check_day, check_reason, is_billed
from tariffs.errors import Refusal
from tariffs.interest import total
from tariffs.money import ZERO
from tariffs.schema.payment import ClaimDetail

# For each detail that a tariff may require: the field that gives it, and what to ask for.
_DETAILS: dict[ClaimDetail, tuple[str, str]] = {
    "items": ("items", "Pick the lines in dispute, or say which items they are"),
    "element": ("element", "Pick the lines in dispute, or name the rate element"),
    "records_or_circuit": ("records", "Attach call records, or name the circuit or trunk group"),
    "contact": ("contact", "Name the person responsible for the claim"),
    "evidence": ("attachments", "Attach the records that support the claim"),
}


@transaction.atomic
def file_dispute(
    invoice: Invoice,
    *,
    claim: str,
    reason: str,
    received_on: date,
    amount: Decimal | None = None,
    lines: Collection[InvoiceLine] = (),
    withheld: Decimal | None = None,
    items: str = "",
    element: str = "",
    records: str = "",
    contact: str = "",
    attachments: Evidence = (),
    by_id: int | None = None,
) -> Dispute:
    """The amount defaults to that of the lines, and what is withheld to all of the amount."""
    account = lock_account(invoice.account_id)
    invoice.refresh_from_db(fields=["voided_on"])
    terms = dispute_terms(account, invoice.bill_date)
    if bar := bar_to_filing(invoice, terms, on=received_on):
        raise Refusal(bar)
    if any(line.invoice_id != invoice.pk for line in lines):
        raise Refusal(f"Every line must be on invoice {invoice}.", "lines")
    if free := next((line for line in lines if line.amount <= 0), None):
        raise Refusal(f"Line {free.position} charges nothing, so it cannot be disputed.", "lines")
    if amount is None and not lines:
        raise Refusal("Pick the lines in dispute, or give the amount.", "amount")
    lines = sorted(set(lines), key=lambda line: line.position)
    amount = total(line.amount for line in lines) if amount is None else amount
    numbers = ", ".join(str(line.position) for line in lines)
    dispute = Dispute(
        account=account,
        bill_date=invoice.bill_date,
        claim=claim,
        amount=amount,
        withheld=amount if withheld is None else withheld,
        reason=reason,
        items=items or (f"Line{'s' * (len(lines) > 1)} {numbers}"[:500] if lines else ""),
        element=element or ", ".join(sorted({ln.element or ln.kind for ln in lines}))[:500],
        records=records,
        contact=contact,
        received_on=received_on,
    )
    check_claim(dispute, terms, accept_late=False)
    _check_details(dispute, terms, has_files=bool(attachments))
    return _open(dispute, terms, lines=lines, files=attachments, by_id=by_id)


@transaction.atomic
def enter_claim(
    account: Account,
    *,
    bill_date: date,
    claim: str,
    amount: Decimal,
    reason: str,
    received_on: date,
    withheld: Decimal | None = None,
    accept_late: bool = False,
    separate_matter: bool = False,
    note: str = "",
    attachments: Evidence = (),
    by_id: int | None = None,
) -> Dispute:
    """Staff have judged the paper, so the tariff's details are not asked for again."""
    account = lock_account(account.pk)
    if not is_billed(account, bill_date):
        raise Refusal(f"Account {account} has no bill dated {bill_date}.", "bill_date")
    dispute = Dispute(
        account=account,
        bill_date=bill_date,
        claim=claim,
        amount=amount,
        withheld=withheld,
        separate_matter=separate_matter,
        reason=reason,
        received_on=received_on,
    )
    terms = dispute_terms(account, bill_date)
    check_claim(dispute, terms, accept_late=accept_late)
    if settled := settlement(account, bill_date, terms):
        raise Refusal(settled, "bill_date")
    if received_on > terms.last_day:
        note = f"Accepted after the last day to dispute, {terms.last_day}. {note}".strip()
    return _open(dispute, terms, files=attachments, by_id=by_id, from_staff=True, note=note)


def check_claim(dispute: Dispute, terms: BillTerms, *, accept_late: bool) -> None:
    """All that can be checked without the bill's amounts."""
    check_day(dispute.account, dispute.received_on, "received_on")
    if dispute.received_on < dispute.bill_date:
        raise Refusal(f"The bill is dated {dispute.bill_date}, after the claim.", "received_on")
    if dispute.received_on > terms.last_day and not accept_late:
        raise Refusal(_too_late(terms), "received_on")
    check_amount(dispute.amount)
    withheld = dispute.withheld or ZERO
    check_amount(withheld, "withheld", zero_allowed=True)
    if withheld > dispute.amount:
        raise Refusal("No more can be withheld than is in dispute.", "withheld")
    check_reason(dispute.reason)
    check_length(dispute.reason, "reason")
    if same := dispute.account.disputes.filter(claim__iexact=dispute.claim).first():
        raise Refusal(f"This claim number is already on file, as {same.reference}.", "claim")


def bar_to_filing(invoice: Invoice, terms: BillTerms, *, on: date) -> str:
    """Why the carrier cannot dispute the invoice at all. Blank if it can."""
    if invoice.voided_on:
        return f"Invoice {invoice} is void, so there is nothing to dispute."
    if on > terms.last_day:
        return _too_late(terms)
    return settlement(invoice.account, invoice.bill_date, terms)


def settlement(account: Account, bill_date: date, terms: BillTerms) -> str:
    """Says what settled every claim on a bill, if anything has."""
    of_bill = account.disputes.filter(bill_date=bill_date, invoice__voided_on=None)
    accepted = of_bill.exclude(accepted_on=None).first()
    if accepted and terms.rules.accepted_credit_settles_period:
        return f"The credit accepted on {accepted} settled this bill ({terms.citation})."
    return ""


def lines_numbered(invoice: Invoice, numbers: Collection[int]) -> list[InvoiceLine]:
    lines = {line.position: line for line in invoice.lines.all()} if numbers else {}
    if missing := [number for number in numbers if number not in lines]:
        raise Refusal(f"Invoice {invoice} has no line {missing[0]}.", "lines")
    return [lines[number] for number in numbers]


def _too_late(terms: BillTerms) -> str:
    return (
        f"The last day to dispute this bill was {terms.last_day} ({terms.citation}). "
        "Only the billing office can accept a late claim."
    )


def _check_details(dispute: Dispute, terms: BillTerms, *, has_files: bool) -> None:
    for detail in terms.rules.requires:
        field, request = _DETAILS[detail]
        in_a_file = has_files and detail in ("evidence", "records_or_circuit")
        if not in_a_file and not getattr(dispute, field, "").strip():
            raise Refusal(f"{request} ({terms.citation}).", field)


def _open(
    dispute: Dispute,
    terms: BillTerms,
    *,
    files: Evidence,
    by_id: int | None,
    lines: Collection[InvoiceLine] = (),
    from_staff: bool = False,
    note: str = "",
) -> Dispute:
    account, bill_date = dispute.account, dispute.bill_date
    if lines:
        check_lines(account, lines, dispute.amount)
    check_room(account, bill_date, dispute.amount, separate_matter=dispute.separate_matter)
    dispute.invoice = account.invoices.filter(bill_date=bill_date, voided_on=None).first()
    dispute.last_day = terms.last_day
    save_valid(dispute).lines.set(lines)
    event = add_event(
        dispute,
        DisputeEvent.Kind.FILED,
        dispute.received_on,
        note,
        from_staff=from_staff,
        by_id=by_id,
        files=files,
    )
    tell_carrier(event, "dispute_acknowledged")
    return dispute

from datetime import date

from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.disputes.decisions import close_for_void
from billing.invoices.models import Invoice
from billing.ledger.posting import reverse


@transaction.atomic
def reverse_invoice(invoice: Invoice, *, on: date, memo: str) -> None:
    """Takes an invoice out of the books. The caller sets `voided_on`, in the same transaction.

    What was paid on it is free for its reissue, or else the oldest bill. Its open claims close,
    and credits given on its claims are taken back, since the whole of it is now credited.
    """
    lock_account(invoice.account_id)
    reverse(invoice.ledger_entries.all(), on=on, memo=memo, as_if_never=True)
    close_for_void(invoice, on=on)

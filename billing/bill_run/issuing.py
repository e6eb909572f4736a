"""Closes a bill cycle: numbers the invoice, freezes it, posts it and sends word."""

from datetime import date
from functools import partial

from django.db import transaction
from django.db.models import Max

from billing.accounts.lookups import lock_account
from billing.accounts.models import Issuer
from billing.bill_run.checkpoints import keep_checkpoint
from billing.bill_run.drafting import draft_bill
from billing.bill_run.models import open_drafts
from billing.bill_run.upgrade_credits import list_upgrade_credits
from billing.common.background import enqueue
from billing.disputes.early_claims import file_early_claims
from billing.invoices.documents import render_invoice_pdf
from billing.invoices.drafts import Draft
from billing.invoices.models import BillCycle, Invoice, InvoiceLine, UnpricedItem, UsageRating
from billing.invoices.schedule import due_date, next_period
from billing.invoices.shapes import Letterhead
from billing.ledger.invoices import post_invoice
from billing.ledger.posting import last_entry_id
from billing.notices.outbox import notify
from billing.tariff_office.back_billing import barred_charges
from billing.tariff_office.models import BarredCharge


@transaction.atomic
def close_next_cycle(account_id: int, *, through: date) -> BillCycle | None:
    """Without review. None when nothing is due, or staff have put the bill on hold.

    The lock makes a second caller find the work done.
    """
    account = lock_account(account_id)
    period = next_period(account)
    waiting = open_drafts().filter(account=account)
    if period.end > through or waiting.exclude(held_because="").exists():
        return None
    waiting.delete()
    return close_cycle(draft_bill(account, period), mailed_on=period.end)


def close_cycle(draft: Draft, *, mailed_on: date) -> BillCycle:
    """The caller holds the account's lock, and made the draft under it."""
    cycle = draft.cycle_for(draft.period)
    cycle.save()
    keep_checkpoint(draft, cycle)
    list_upgrade_credits(draft.account)
    barred = barred_charges(draft)
    if draft.outcome is BillCycle.Outcome.ISSUED:
        _keep_working(draft, barred, cycle, _issue(draft, cycle, mailed_on))
    elif draft.outcome is BillCycle.Outcome.NOTHING:
        _keep_working(draft, barred, cycle, None)
    return cycle


def _issue(draft: Draft, cycle: BillCycle, mailed_on: date) -> Invoice:
    account = draft.account
    replaced = account.invoices.filter(period_start=draft.period.start).first()
    # The number is taken in the invoice's own transaction, so a failure leaves no gap.
    issuer = Issuer.objects.select_for_update(no_key=True).get(pk=account.issuer_id)
    sequence = _next_sequence(issuer)
    invoice = Invoice.objects.create(
        account=account,
        cycle=cycle,
        issuer=issuer,
        sequence=sequence,
        number=f"{issuer.invoice_prefix}-{sequence:06d}",
        period_start=draft.period.start,
        **_dates(draft, mailed_on, replaced),
        previous_balance=draft.previous_balance,
        balance_forward=draft.balance_forward,
        last_entry_id=last_entry_id(account),
        current_charges=draft.current_charges,
        amount_due=draft.amount_due,
        letterhead=_letterhead(draft, replaced),
    )
    for position, line in enumerate(draft.lines, start=1):
        line.account, line.invoice, line.position = account, invoice, position
    InvoiceLine.objects.bulk_create(draft.lines, batch_size=500)
    post_invoice(invoice, draft.lines)
    enqueue(render_invoice_pdf, invoice.pk)
    notify(
        account,
        kind="invoice_issued",
        key=invoice.number,
        context={"invoice": invoice},
        to_billing_contact=True,
    )
    file_early_claims(invoice)
    return invoice


def _dates(draft: Draft, mailed_on: date, replaced: Invoice | None) -> dict[str, date]:
    """A replacement, or a bill that would be overdue as it goes, has its full time from mailing."""
    terms, counted_from = draft.tariff.payment_terms_on(draft.bill_date), draft.bill_date
    if replaced and replaced.voided_on:
        mailed_on = max(mailed_on, replaced.voided_on)
    due_on = partial(
        due_date, draft.account, terms.due, bill_date=draft.bill_date, mailed_on=mailed_on
    )
    if replaced or due_on() < mailed_on:
        counted_from = mailed_on
    return {
        "bill_date": draft.bill_date,
        "mailed_on": mailed_on,
        "due_date": due_on(counted_from=counted_from),
        "dispute_by": terms.last_day_to_dispute.falls_on(
            bill_date=counted_from, mailed_on=mailed_on
        ),
    }


def _next_sequence(issuer: Issuer) -> int:
    # The series runs across carriers, so it is read past any carrier's scope.
    last = Invoice._base_manager.filter(issuer=issuer).aggregate(last=Max("sequence"))["last"]
    return int(last + 1 if last else issuer.first_invoice_number)


def _keep_working(
    draft: Draft, barred: list[BarredCharge], cycle: BillCycle, invoice: Invoice | None
) -> None:
    rows: list[UsageRating | UnpricedItem] = [*draft.usage_ratings, *draft.unpriced]
    for row in rows:
        row.account, row.cycle, row.invoice = draft.account, cycle, invoice
    UsageRating.objects.bulk_create(draft.usage_ratings)
    BarredCharge.objects.bulk_create(barred)
    UnpricedItem.objects.bulk_create(draft.unpriced, batch_size=500)


def _letterhead(draft: Draft, replaced: Invoice | None) -> Letterhead:
    account, issuer, tariff = draft.account, draft.account.issuer, draft.tariff
    coverage, last_day = draft.plan.on(draft.bill_date), draft.period.last_day
    primary, interstate = coverage.primary, coverage.interstate if coverage.tariff else None
    return {
        "issuer": issuer.name,
        # A stored file never changes, so its id keeps the logo as it was.
        "logo_file_id": issuer.logo_id,
        "ocn": issuer.ocn,
        "remit_to": issuer.remit_to,
        "email": issuer.email,
        "phone": issuer.phone,
        "carrier": account.carrier.name,
        "acna": account.carrier.acna,
        "ban": account.ban,
        "address": account.address,
        "tariff": primary.label,
        "filed_by": primary.filed_by.nearest(draft.bill_date).name if primary.filed_by else "",
        "interstate_tariff": interstate.label if interstate else "",
        "terms_citation": tariff.citation(tariff.payment_terms_on(draft.bill_date).cite),
        "rounding": draft.plan.on(last_day).terms.rounding_on(last_day).rule,
        "final": draft.is_final,
        "replaces": replaced.number if replaced else "",
    }

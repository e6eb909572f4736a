from datetime import date
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from billing.accounts.lookups import lock_account
from billing.common.background import enqueue
from billing.common.validation import save_valid
from billing.comparisons.billed_usage import days_of, first_ratings
from billing.comparisons.limits import FILE_LIMITS, MOST_AT_ONCE
from billing.comparisons.models import UNFINISHED, Comparison
from billing.comparisons.tasks import compare
from billing.files.store import store_file
from billing.invoices.models import Invoice
from billing.tables.unpacking import check_size
from tariffs.errors import Refusal

# The fields of `Comparison` that whoever starts one may set.
OPTIONS = ("file_format", "time_zone", "date_order", "start_tolerance", "length_tolerance")


@transaction.atomic
def start_comparison(
    invoice: Invoice,
    *,
    file: "UploadedFile[bytes]",
    first_day: date | None = None,
    last_day: date | None = None,
    by_id: int | None = None,
    **options: Any,
) -> Comparison:
    """The days default to all that the invoice bills."""
    account = lock_account(invoice.account_id)
    if invoice.voided_on:
        raise Refusal(f"Invoice {invoice} is void. Compare with the one that replaces it.")
    billed = days_of(first_ratings(invoice))
    first_day, last_day = first_day or billed.start, last_day or billed.last_day
    for field, day in {"first_day": first_day, "last_day": last_day}.items():
        if day not in billed:
            raise Refusal(
                f"The invoice bills calls from {billed.start} to {billed.last_day}.", field
            )
    if last_day < first_day:
        raise Refusal("The last day is before the first.", "last_day")
    if account.comparisons.filter(state__in=UNFINISHED).count() >= MOST_AT_ONCE:
        raise Refusal(f"{MOST_AT_ONCE} comparisons are under way. Wait for one to finish.")
    assert file.file is not None
    try:
        check_size(file.file, FILE_LIMITS)
    except Refusal as refusal:
        raise Refusal(f"{file.name}: {refusal}.", "file") from None
    comparison = save_valid(
        Comparison(
            account=account,
            invoice=invoice,
            created_by_id=by_id,
            file_name=(file.name or "calls")[-255:],
            first_day=first_day,
            last_day=last_day,
            **options,
        )
    )
    comparison.upload = store_file(file.file, folder="comparisons", name=comparison.file_name)
    comparison.file_sha256 = comparison.upload.sha256
    comparison.save()
    enqueue(compare, comparison.pk)
    return comparison

"""The terms and outside rates that a draft's interest is worked out from."""

from datetime import date

from billing.invoices.drafts import Draft
from billing.receivables.models import InterestRate
from tariffs.interest import YearlyPercents
from tariffs.schema.payment import PaymentTerms
from tariffs.schema.tariff import Tariff


def terms_on(draft: Draft, day: date) -> tuple[Tariff, PaymentTerms]:
    tariff = draft.plan.on(day).terms
    return tariff, tariff.payment_terms_on(day)


def issuer_rate(issuer_id: int, kind: InterestRate.Kind) -> YearlyPercents:
    rates = InterestRate.objects.filter(issuer=issuer_id, kind=kind).order_by("starts_on")
    return YearlyPercents(tuple(rates.values_list("starts_on", "percent_a_year")))

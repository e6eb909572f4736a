from billing.bill_run.identities import attach_charges
from billing.bill_run.interest_lines import add_deposits, add_late_charges_and_interest
from billing.invoices.drafts import ChargeSource
from billing.payments.estimating import replace_estimates
from billing.receivables.unbilled import add_unbilled

CHARGE_SOURCES: tuple[ChargeSource, ...] = (
    add_unbilled,
    replace_estimates,
    attach_charges,
    add_deposits,
    add_late_charges_and_interest,
)

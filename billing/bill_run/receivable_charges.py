from billing.bill_run.interest_lines import add_deposits, add_late_charges_and_interest
from billing.invoices.drafts import ChargeSource
from billing.payments.estimating import replace_estimates
from billing.receivables.excess_credits import take_back_excess_credits
from billing.receivables.tax_lines import add_taxes
from billing.receivables.unbilled import add_unbilled

CHARGE_SOURCES: tuple[ChargeSource, ...] = (
    add_unbilled,
    replace_estimates,
    take_back_excess_credits,
    add_late_charges_and_interest,
    add_deposits,
    add_taxes,
)

"""A bill that has been worked out and not saved. Its rows are unsaved model instances."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from billing.accounts.models import Account
from billing.accounts.plans import CoverageReference
from billing.invoices.models import BillCycle, Checkpoint, InvoiceLine, UnpricedItem, UsageRating
from tariffs.money import ZERO
from tariffs.periods import Period
from tariffs.rating.inputs import Factor, TariffPlan
from tariffs.schema.tariff import Tariff


@dataclass(kw_only=True)
class Draft:
    account: Account
    period: Period
    plan: TariffPlan
    plan_references: list[CoverageReference]
    factors_on_file: list[Factor]
    earlier_cycles: list[BillCycle]
    previous_balance: Decimal
    balance_forward: Decimal
    lines: list[InvoiceLine] = field(default_factory=list)
    unpriced: list[UnpricedItem] = field(default_factory=list)
    usage_ratings: list[UsageRating] = field(default_factory=list)
    # Days before the first, and bills before the second, are settled and are not worked out again.
    priced_from: date = date.min
    owing_from: date = date.min
    # Unsaved. It is kept when the bill closes, for the next bill to start from.
    checkpoint: Checkpoint | None = None

    @property
    def bill_date(self) -> date:
        return self.period.end

    @property
    def tariff(self) -> Tariff:
        """Whose terms the bill takes."""
        return self.plan.on(self.bill_date).terms

    @property
    def current_charges(self) -> Decimal:
        return sum((line.amount for line in self.lines), ZERO)

    @property
    def amount_due(self) -> Decimal:
        return self.balance_forward + self.current_charges

    @property
    def is_final(self) -> bool:
        return self.account.closed_on is not None and self.account.closed_on < self.bill_date

    @property
    def outcome(self) -> BillCycle.Outcome:
        if not self.lines and not self.balance_forward:
            return BillCycle.Outcome.NOTHING
        smallest = self.tariff.payment_terms_on(self.bill_date).smallest_bill
        if smallest and 0 <= self.amount_due < smallest and not self.is_final:
            return BillCycle.Outcome.HELD
        return BillCycle.Outcome.ISSUED

    def cycle_for(self, period: Period) -> BillCycle:
        """Unsaved."""
        return BillCycle(
            account=self.account,
            period_start=period.start,
            bill_date=period.end,
            outcome=self.outcome,
            last_factor_id=max((factor.id for factor in self.factors_on_file), default=0),
        )


# Adds its lines, and whatever it cannot price, to a draft. It saves nothing.
ChargeSource = Callable[[Draft], None]

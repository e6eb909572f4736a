"""When a bill is due, and what follows if it is paid late, disputed or not paid at all.

Only the two deadlines are required. A provision that is left out means "none".
"""

from calendar import MONDAY, SUNDAY
from collections.abc import Container
from datetime import date, timedelta
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from tariffs.schema.base import Amount, Dated, Days, FaultAt, Section, Text

InterestPercent = Annotated[Decimal, Field(ge=0, le=100, decimal_places=6)]
Months = Annotated[int, Field(ge=1, le=120)]
ClaimDetail = Literal["items", "evidence", "element", "records_or_circuit", "contact"]


class Deadline(Section):
    days: Days
    after: Literal["bill_date", "mailing"]

    def falls_on(self, *, bill_date: date, mailed_on: date) -> date:
        return (mailed_on if self.after == "mailing" else bill_date) + timedelta(days=self.days)


class DueDate(Deadline):
    # The earlier of the two dates.
    or_next_bill_date: bool = False
    if_closed: Literal["nearest_business_day", "next_business_day"] | None = None

    def settled_on(
        self, *, bill_date: date, mailed_on: date, next_bill_date: date, open_days: Container[date]
    ) -> date:
        """Gives the due date, held to the next bill date and then moved off a closed day."""
        day = self.falls_on(bill_date=bill_date, mailed_on=mailed_on)
        if self.or_next_bill_date:
            day = min(day, next_bill_date)
        if self.if_closed == "nearest_business_day" and day.weekday() not in (SUNDAY, MONDAY):
            earlier = _first_open(day, open_days, step=-1)
            # A short deadline must not move back to before its own bill.
            if earlier >= bill_date:
                return earlier
        return _first_open(day, open_days, step=1) if self.if_closed else day


def _first_open(day: date, open_days: Container[date], *, step: int) -> date:
    while day not in open_days:
        day += timedelta(days=step)
    return day


class Provision(Section):
    cite: Text


class LateCharge(Provision):
    percent_a_month: InterestPercent | None = None
    # Compounded daily. It is a share and not a percent, and the limit catches that slip.
    daily_factor: Annotated[Decimal, Field(ge=0, le=Decimal("0.005"), decimal_places=12)] | None = (
        None
    )
    or_legal_limit: bool = False
    net_of_tax: bool = False
    denied_claim: Literal["from_due_date", "except_days_under_review"] = "from_due_date"

    @model_validator(mode="after")
    def _has_one_rate(self) -> Self:
        if (self.percent_a_month is None) == (self.daily_factor is None):
            raise ValueError("give either 'percent_a_month' or 'daily_factor'")
        return self


class ReturnedCheck(Provision):
    fee: Annotated[Decimal, Field(gt=0, lt=10**6, decimal_places=2)]


class OverpaymentInterest(Provision):
    """On the paid part of an approved dispute, at the rate of the late charge."""

    # Also on what a correction or a manual credit returns, with no dispute.
    on_any_billing_error: bool = False
    at_least_deposit_rate: bool = False
    compounded: bool = False
    none_within_days: Days = 0
    from_claim_if_filed_days_after_due: Days | None = None


class DisputeTerms(Provision):
    requires: tuple[ClaimDetail, ...] = ()
    review_by_last_day: bool = False
    accepted_credit_settles_period: bool = False
    commission: Text | None = None


class DepositTerms(Provision):
    most_months: Months
    # Of the charges for a minimum period longer than a month. Termination charges may be added.
    long_term_percent: InterestPercent | None = None
    # Without a rate of the tariff's own, the issuer's applies.
    percent_a_year: InterestPercent | None = None
    most_percent_a_year: InterestPercent | None = None
    refund_days: Days | None = None
    returnable_after_good_months: Months | None = None


class AdvanceTerms(Provision):
    most_months: Months | None = None
    plus_installation: bool = False


class TaxTerms(Provision):
    gross_receipts_cite: Text | None = None


class RepaymentTerms(Provision):
    months: Months
    above_average_bills: Annotated[int, Field(ge=0, le=120)]
    average_of_months: Months
    # A bill is current until it is more days overdue than this.
    current_days: Days = 30


class CutOffTerms(Provision):
    notice_days: Days
    post_takes_business_days: Days = 0
    reminder_hours: Annotated[int, Field(ge=1, le=720)] | None = None
    not_on_or_before_closed_day: bool = False
    at_once_days_past_due: Days | None = None
    states_address_and_phone: bool = False
    rights: tuple[Text, ...] = ()
    repayment_plan: RepaymentTerms | None = None


class BillDayMove(Provision):
    notice_days: Days
    most_a_year: int | None = Field(default=None, ge=1)


class PaymentTerms(Dated):
    due: DueDate
    last_day_to_dispute: Deadline
    smallest_bill: Amount | None = None
    late_charge: LateCharge | None = None
    returned_check: ReturnedCheck | None = None
    overpayment_interest: OverpaymentInterest | None = None
    disputes: DisputeTerms | None = None
    deposit: DepositTerms | None = None
    advance_payment: AdvanceTerms | None = None
    taxes: TaxTerms | None = None
    cut_off: CutOffTerms | None = None
    bill_day_move: BillDayMove | None = None
    # Allows an estimate for calls whose records were lost.
    lost_recordings: Provision | None = None

    @model_validator(mode="after")
    def _interest_has_a_rate(self) -> Self:
        if self.overpayment_interest and not self.late_charge:
            raise ValueError(
                "overpayment_interest takes its rate from late_charge, which is missing"
            )
        rule = self.overpayment_interest
        is_simple = rule and "compounded" in rule.model_fields_set and not rule.compounded
        if is_simple and self.late_charge and self.late_charge.daily_factor is not None:
            cause = "interest at the late charge's daily_factor is always compounded daily"
            raise FaultAt(cause, "overpayment_interest", "compounded")
        return self

    @property
    def dispute_terms(self) -> DisputeTerms:
        """Any bill can be disputed, even where the tariff gives only a last day."""
        return self.disputes or DisputeTerms(cite=self.cite)

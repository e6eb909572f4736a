"""The GL accounts, and the kinds of ledger entry that move money between them."""

from django.db import models


class Book(models.TextChoices):
    RECEIVABLE = "receivable", "Accounts receivable"
    UNBILLED = "unbilled", "Credits and charges awaiting a bill"
    CASH = "cash", "Cash"
    DEPOSITS = "deposits", "Deposits held"
    TAX_PAYABLE = "tax_payable", "Taxes and surcharges payable"
    REVENUE = "revenue", "Access revenue"
    LATE_CHARGES = "late_charges", "Late charge income"
    FEES = "fees", "Fee income"
    ALLOWANCES = "allowances", "Dispute credits and adjustments"
    INTEREST = "interest", "Interest expense"
    OPENING = "opening", "Opening balances"


class EntryKind(models.TextChoices):
    CHARGES = "charges", "Charges"
    LATE_CHARGES = "late_charges", "Late charges"
    TAXES = "taxes", "Taxes and surcharges"
    INTEREST = "interest", "Interest"
    DISPUTE_CREDIT = "dispute_credit", "Dispute credit"
    ADJUSTMENT = "adjustment", "Adjustment"
    PAYMENT = "payment", "Payment"
    REFUND = "refund", "Refund"
    DEPOSIT = "deposit", "Deposit"

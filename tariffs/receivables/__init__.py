"""What is owed on each bill, worked out from an account's history.

Nothing records which payment paid which bill. `allocation` works that out afresh for any day, so a
payment entered late, a returned check or a voided invoice needs no undoing. `corrections` says
what a bill should stand at, and `history` allocates as if it always had. `accrual` then prices the
time that money was late or overpaid, and `overpayments` finds what was overpaid.
"""

"""The bill run: it drafts, reviews, issues and voids an account's invoices.

`drafting` works out what is owed, from each of its `CHARGE_SOURCES`, and `issuing` freezes it.
`run` does both for every account that is due. On the schedule, `tasks` drafts each account, `flags`
says what looks wrong, and `review` keeps the draft until staff approve or hold it. `voiding` sends
an invoice back to review.

`identities` attaches each line to its charge, `checkpoints` lets a bill skip settled history, and
`reductions` prices a correction on the day that it is made.
"""

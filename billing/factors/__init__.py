"""The percents that split usage among jurisdictions, and the reports and audits that bring them.

A `Factor` is one percent on file, and is never changed. `filing`, `audit_findings`, `company` and
`staff_entries` add them, and `in_force` says which of them a bill uses. `reporting_status` says
what is asked of an account, what is due and what is in force. `repricing` tries other factors on
billed periods, for previews and comparisons.
"""

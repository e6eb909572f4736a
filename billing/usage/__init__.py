"""Call records: files come in, calls go to Parquet, and daily totals go to the database.

`importing`, `suspense`, `withdrawing` and `retention` are the use cases. Each has `frames` do its
work on calls, and `call_store` record the outcome in one transaction. `totals`, `detail`, `gaps`
and `control_report` are what the rest of the product reads.

`moving` gives imported calls to other routes. `previewing` reads a file without importing it, and
`misreading` warns of one whose `traffic` looks wrong. For a new switch, `samples` keeps a file's
first rows, `suggesting` matches their columns to fields, and `switch_setup` makes the profile.
"""

"""Call records: files come in, calls go to Parquet, and daily totals go to the database.

`importing`, `suspense`, `withdrawing` and `retention` are the use cases. Each has `frames` do its
work on calls, and `call_store` record the outcome in one transaction. `totals`, `detail`, `gaps`
and `control_report` are what the rest of the product reads.
"""

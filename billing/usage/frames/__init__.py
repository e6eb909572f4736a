"""Calls as Polars frames. Import these modules inside functions: Polars must load after a fork.

A block of a file goes through `reading` (text by field), `parsing` (values) and `checking` (route),
and then `placing`. `intake` runs these on every core, and hands faulty records to `suspending` and
the rest to `duplicates`, which drops repeats and writes Parquet. `parsing` draws on `carriers`,
`trunks`, `zones`, `durations` and `channels`; `emi` and `switches` know each make of switch.
`earlier_readings` and `rereading` deal with what was imported under other rules or settings. Only
`intake`'s own thread uses the database, and only to read.
"""

"""Calls as Polars frames. Import these modules inside functions: Polars must load after a fork.

A block of a file goes through `reading` (text by field), `parsing` (values) and `checking` (route
and place). `intake` runs these on every core, and hands faulty records to `suspending` and the rest
to `duplicates`, which drops repeats and writes Parquet. Only `intake`'s own thread uses the
database, and only to read.
"""

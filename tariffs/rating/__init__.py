"""The rating core: one account's usage for one bill period in, priced lines out.

`usage.rate_usage` runs the steps. `pooling` adds up seconds and rounds them once for each end
office, `piu` and `pvu` find the factors that split each pool among jurisdictions, `floors` limits
the unidentified minutes that take the PIU, and `pricing` gives each share its rates from `quotes`.
`inputs` and `results` hold the frozen values that go in and come out.
"""

"""Issued invoices, their lines and their documents. `billing.bill_run` makes them."""

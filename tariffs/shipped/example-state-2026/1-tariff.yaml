format: 1
code: example-state-2026
title: Example State Access Tariff, 2026
jurisdiction: intrastate
state: OH
# Invoices say "illustrative" until you remove this line. First replace every rate, term and cite.
illustrative: true
in_force: {from: 2025-01-01}
notes:
  - These rates and terms are made up, and were never filed. Copy this tariff with example-interstate-2026, and enter your own.

# The rounding above and the next three sections are the terms. They govern an account's whole
# invoice, unless it has `terms_from: interstate`.
piu:
  - from: 2025-01-01
    placing: each_call
    originating: [report, order, measured_on_route]
    terminating: [report, order, measured_terminating]
    toll_free: [report, order]
    otherwise: 50
    # Terminating minutes of unknown jurisdiction take the PIU only up to 10% of the route's
    # terminating minutes. The rest are intrastate.
    unidentified_floor: 10
    cite: "§2.2"

reporting:
  - from: 2025-01-01
    piu_due_day: 15
    piu_first_used: next_bill
    piu_by: [account, trunk_group]
    facilities_piu: true
    pvu_due_day: 15
    audits:
      piu: {records_days: 30, per_year: 1, cite: "§2.3(B)"}
      pvu: {records_days: 30, per_year: 2, cite: "§2.3(B)"}
    cite: "§2.3"

payment:
  - from: 2025-01-01
    # A due date on a weekend or a holiday moves forward.
    due: {days: 30, after: bill_date, if_closed: next_business_day}
    last_day_to_dispute: {days: 90, after: mailing}
    late_charge: {percent_a_month: 1.5, or_legal_limit: true, cite: "§2.4(B)"}
    returned_check: {fee: 25, cite: "§2.4(C)"}
    overpayment_interest: {on_any_billing_error: true, none_within_days: 30, cite: "§2.5(B)"}
    disputes: {requires: [items], cite: "§2.5"}
    deposit: {most_months: 2, cite: "§2.6"}
    # This allows taxes and surcharges. Their percents go in taxes.csv, or in admin.
    taxes: {cite: "§2.7"}
    cut_off: {notice_days: 30, cite: "§2.8"}
    lost_recordings: {cite: "§2.9"}
    cite: "§2.4"

# This limit holds whichever tariff's terms an account takes.
back_billing:
  - {from: 2025-01-01, months: 24, cite: "§2.10"}

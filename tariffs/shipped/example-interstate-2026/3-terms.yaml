# The rounding above and the next three sections are the terms. They govern the whole invoice of
# an account that has `terms_from: interstate`, or no state tariff.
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
    # The earlier of 31 days and the next bill date, moved off a weekend or a holiday.
    due: {days: 31, after: bill_date, or_next_bill_date: true, if_closed: nearest_business_day}
    last_day_to_dispute: {days: 120, after: bill_date}
    # Compounded daily: $1,000 paid 10 days late bears 1,000 x (1.0004^10 - 1) = $4.01.
    late_charge: {daily_factor: 0.0004, or_legal_limit: true, cite: "§2.4(B)"}
    returned_check: {fee: 25, cite: "§2.4(C)"}
    overpayment_interest: {on_any_billing_error: true, none_within_days: 30, cite: "§2.5(B)"}
    disputes: {requires: [items], cite: "§2.5"}
    deposit: {most_months: 2, cite: "§2.6"}
    # This allows taxes and surcharges. Their percents go in taxes.csv, or in admin.
    taxes: {cite: "§2.7"}
    cut_off: {notice_days: 30, cite: "§2.8"}
    lost_recordings: {cite: "§2.9"}
    cite: "§2.4"

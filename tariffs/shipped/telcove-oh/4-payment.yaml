payment:
  - from: 1999-07-08
    due: {days: 30, after: bill_date}
    last_day_to_dispute: {days: 95, after: mailing}
    cite: "§2.6.2, §2.6.3"
    late_charge: {percent_a_month: 1.5, or_legal_limit: true, cite: "§2.6.2(E), §2.6.3(B)"}
    returned_check: {fee: 25, cite: "§2.6.2(F)"}
    overpayment_interest:
      on_any_billing_error: true
      at_least_deposit_rate: true
      compounded: true
      none_within_days: 30
      cite: "§2.6.8"
    disputes:
      requires: [items, evidence]
      review_by_last_day: true
      accepted_credit_settles_period: true
      commission: "Public Utilities Commission of Ohio, 180 E. Broad St., Columbus, OH 43215"
      cite: "§2.6.3"
    deposit: {most_months: 3, long_term_percent: 100, cite: "§2.5.2"}
    advance_payment: {most_months: 2, cite: "§2.5.1"}
    lost_recordings: {cite: "§2.10.1"}
    taxes: {cite: "§2.6.1(A)"}
    cut_off: {notice_days: 1, cite: "§2.6.4(A)"}

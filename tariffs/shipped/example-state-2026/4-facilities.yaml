facilities:
  monthly:
    # A switched facility is split by PIU, so both tariffs price it and its one-time charges.
    trunk_port_ds1:
      label: "Dedicated trunk port, DS1"
      trunks: 24
      plus: [order, trunk_port_installation]
      rates:
        - {from: 2025-01-01, rate: 120.00, cite: "§4.1"}
    # Special access is never split. These prices are for circuits that are not interstate.
    special_access_ds1:
      label: "Special access, DS1"
      dedicated: true
      per_end: true
      plus: [order, special_access_installation]
      rates:
        - {from: 2025-01-01, rate: 125.00, per_mile: 11.00, cite: "§5.1"}
    ethernet_100m:
      label: "Ethernet, 100 Mbps"
      dedicated: true
      plus: [order, special_access_installation]
      rates:
        - from: 2025-01-01
          table:
            - {rate: 650.00}
            - {term: 36, rate: 520.00}
          cite: "§5.2"
  one_time:
    order:
      label: Access order
      unit: order
      per_order: true
      rates:
        - {from: 2025-01-01, rate: 90.00, cite: "§6.1"}
    trunk_port_installation:
      label: Trunk port installation
      unit: port
      rates:
        - {from: 2025-01-01, rate: 175.00, cite: "§6.2"}
    special_access_installation:
      label: Special access installation
      unit: circuit
      rates:
        - {from: 2025-01-01, rate: 500.00, cite: "§6.3"}

  # These rules cover the account's interstate circuits too.
  piu:
    - {from: 2025-01-01, sources: [report, order, usage], otherwise: 50, cite: "§2.2(B)"}
  orders:
    - from: 2025-01-01
      disconnect_notice_days: 30
      standard_intervals:
        - {trunks_up_to: 96, days: 20, business_days: true}
      negotiated_months: 6
      acceptance_days: 30
      unaccepted: start_billing
      cite: "§7.1"
  outages:
    - {from: 2025-01-01, pro_rata: {unit_minutes: 30, least_minutes: 30}, cite: "§7.2"}
  termination:
    - {from: 2025-01-01, costs: [one_time], cite: "§7.3"}

# The rules for orders, outages and leaving early come from the account's state tariff.
# For accounts that have none, copy those rules here.
facilities:
  monthly:
    # A switched facility is split by PIU, so both tariffs price it and its one-time charges.
    trunk_port_ds1:
      label: "Dedicated trunk port, DS1"
      trunks: 24
      plus: [order, trunk_port_installation]
      rates:
        - {from: 2025-01-01, rate: 100.00, cite: "§4.1"}
    # Special access is never split. A circuit whose traffic is over 10% interstate is entered
    # with `jurisdiction: interstate`, and is priced only here.
    special_access_ds1:
      label: "Special access, DS1"
      dedicated: true
      per_end: true
      plus: [order, special_access_installation]
      rates:
        - {from: 2025-01-01, rate: 110.00, per_mile: 9.00, cite: "§5.1"}
    # Ethernet needs only an element for each speed. A 36-month term has a lower price.
    ethernet_100m:
      label: "Ethernet, 100 Mbps"
      dedicated: true
      plus: [order, special_access_installation]
      rates:
        - from: 2025-01-01
          table:
            - {rate: 600.00}
            - {term: 36, rate: 480.00}
          cite: "§5.2"
    ethernet_1g:
      label: "Ethernet, 1 Gbps"
      dedicated: true
      plus: [order, special_access_installation]
      rates:
        - from: 2025-01-01
          table:
            - {rate: 1400.00}
            - {term: 36, rate: 1100.00}
          cite: "§5.2"
  one_time:
    order:
      label: Access order
      unit: order
      per_order: true
      rates:
        - {from: 2025-01-01, rate: 80.00, cite: "§6.1"}
    trunk_port_installation:
      label: Trunk port installation
      unit: port
      rates:
        - {from: 2025-01-01, rate: 150.00, cite: "§6.2"}
    special_access_installation:
      label: Special access installation
      unit: circuit
      rates:
        - {from: 2025-01-01, rate: 500.00, cite: "§6.3"}

usage:
  rounding:
    - {from: 2025-01-01, rule: up, cite: "§2.1"}
  elements:
    # An element of your own needs a class, which tells the federal checks what limits it is under.
    wireless_and_database:
      label: Wireless and database traffic
      class: other
      services: [cellular_1, cellular_2a, cellular_2b, lidb]
      routings: {direct: full, tandem: full, meet_point: full, intermediate: full}
  rates:
    # End office. Federal rules allow no charge on terminating or toll-free calls.
    # An entry with a `when` comes before the one that has none.
    local_switching:
      - {from: 2025-01-01, originating: 0.0024, terminating: 0, cite: "§3.1"}
      - {from: 2025-01-01, when: {toll_free: true}, rate: 0, cite: "§3.4"}
    shared_trunk_port:
      - {from: 2025-01-01, originating: 0.0009, terminating: 0, cite: "§3.1"}
      - {from: 2025-01-01, when: {toll_free: true}, rate: 0, cite: "§3.4"}

    # Tandem and transport. A terminating call pays only on a route marked `third_party`,
    # where another company owns the end office. `toll_free` outranks `third_party`.
    tandem_switching:
      - {from: 2025-01-01, originating: 0.0012, terminating: 0, cite: "§3.2"}
      - {from: 2025-01-01, when: {third_party: true}, rate: 0.0012, cite: "§3.3"}
      - {from: 2025-01-01, when: {toll_free: true}, rate: not_charged, cite: "§3.4"}
    transport_termination:
      - {from: 2025-01-01, originating: 0.0002, terminating: 0, cite: "§3.2"}
      - {from: 2025-01-01, when: {third_party: true}, rate: 0.0002, cite: "§3.3"}
      - {from: 2025-01-01, when: {toll_free: true}, rate: not_charged, cite: "§3.4"}
    transport_facility:
      - {from: 2025-01-01, originating: 0.00003, terminating: 0, per_mile: true, cite: "§3.2"}
      - {from: 2025-01-01, when: {third_party: true}, rate: 0.00003, per_mile: true, cite: "§3.3"}
      - {from: 2025-01-01, when: {toll_free: true}, rate: not_charged, cite: "§3.4"}

    # A toll-free call pays this one tandem rate in place of the three above, and one query.
    # Both are at their federal ceilings.
    joint_tandem_transport:
      - {from: 2025-01-01, rate: 0.001, cite: "§3.4"}
    toll_free_query:
      - {from: 2025-01-01, rate: 0.0002, cite: "§3.4"}

    transit:
      - {from: 2025-01-01, rate: 0.0009, cite: "§3.5"}
    # Minutes that no element covers are listed as unpriced. To charge nothing, say so.
    wireless_and_database:
      - {from: 2025-01-01, rate: not_charged, cite: "§3.6"}

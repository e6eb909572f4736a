usage:
  rounding:
    - {from: 2025-01-01, rule: up, cite: "§2.1"}
  elements:
    # An element of your own needs a class, which tells the federal checks what limits it is under.
    information_surcharge:
      label: Information surcharge
      class: end_office
      services: [fgd, fgb]
      directions: [O]
      routings: {direct: full, tandem: full, meet_point: full}
      # It is not charged on a tandem route to a third party's end office.
      at_end_office: true
    wireless_and_database:
      label: Wireless and database traffic
      class: other
      services: [cellular_1, cellular_2a, cellular_2b, lidb]
      routings: {direct: full, tandem: full, meet_point: full, intermediate: full}
  rates:
    # A terminating rate may not exceed the interstate one, and toll-free rates have the same
    # ceilings in both. `as_interstate` takes that tariff's rate for the call, conditions included.
    local_switching:
      # A zone is an end office's `rate_zone`. An office in neither zone pays this first rate,
      # and its drafts are flagged. If you have no zones, remove their entries.
      - {from: 2025-01-01, originating: 0.012, terminating: as_interstate, cite: "§3.1"}
      - {from: 2025-01-01, when: {zone: metro}, originating: 0.012, terminating: as_interstate, cite: "§3.1(A)"}
      - {from: 2025-01-01, when: {zone: rural}, originating: 0.019, terminating: as_interstate, cite: "§3.1(B)"}
      # `toll_free` outranks `zone`.
      - {from: 2025-01-01, when: {toll_free: true}, rate: as_interstate, cite: "§3.4"}
      # To change a rate, add an entry with the same `when` and a later date.
      - {from: 2026-07-01, when: {zone: rural}, originating: 0.017, terminating: as_interstate, cite: "§3.1(B), first revision"}
    information_surcharge:
      - {from: 2025-01-01, rate: 0.0002, cite: "§3.1(C)"}
    shared_trunk_port:
      - {from: 2025-01-01, rate: as_interstate, cite: "§3.1(D)"}

    tandem_switching:
      - {from: 2025-01-01, originating: 0.0018, terminating: as_interstate, cite: "§3.2"}
      # The joint rate below replaces it.
      - {from: 2025-01-01, when: {toll_free: true}, rate: not_charged, cite: "§3.4"}
    transport_termination:
      - {from: 2025-01-01, rate: as_interstate, cite: "§3.2"}
    transport_facility:
      - {from: 2025-01-01, rate: as_interstate, cite: "§3.2"}

    joint_tandem_transport:
      - {from: 2025-01-01, rate: as_interstate, cite: "§3.4"}
    toll_free_query:
      - {from: 2025-01-01, rate: as_interstate, cite: "§3.4"}

    transit:
      - {from: 2025-01-01, rate: as_interstate, cite: "§3.5"}
    # Minutes that no element covers are listed as unpriced. To charge nothing, say so.
    wireless_and_database:
      - {from: 2025-01-01, rate: not_charged, cite: "§3.6"}

  # The VoIP share of intrastate originating minutes pays the interstate rates.
  voip:
    - {from: 2025-01-01, priced_from: interstate_tariff, pvu: combined_or_default, directions: [O], cite: "§3.7"}

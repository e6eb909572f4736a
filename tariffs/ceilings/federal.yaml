# From an unofficial copy of 47 CFR. Later amendments were not checked.

# The class of an element whose tariff gives it none (47 CFR 51.903).
classes:
  end_office:
    [carrier_common_line, local_switching, shared_trunk_port, interconnection,
     information_surcharge]
  tandem_transport:
    [transport_termination, transport_facility, tandem_switching, joint_tandem_transport,
     common_mux, transit, transit_switching, transit_termination, transit_facility]
  query: [toll_free_query, toll_free_delivery, call_handling]
  other:
    [cellular_1, cellular_2a, cellular_2b, access_500, operator_transfer, directory_assistance,
     lidb_transport, lidb_validation, carrier_id_parameter]

# A ceiling limits the sum of the elements of its class, for each minute or call.
ceilings:
  - label: Terminating end office, price-cap area
    area: price_cap
    direction: T
    class: end_office
    limits:
      - {from: 2016-07-01, rate: 0.0007, cite: "47 CFR 51.907, 51.911"}
      - {from: 2017-07-01, rate: 0, cite: "47 CFR 51.907, 51.911"}

  - label: Terminating end office, rate-of-return area
    area: rate_of_return
    direction: T
    class: end_office
    limits:
      - {from: 2016-07-01, rate: 0.005, cite: "47 CFR 51.909, 51.911"}
      - {from: 2019-07-01, rate: 0.0007, cite: "47 CFR 51.909, 51.911"}
      - {from: 2020-07-01, rate: 0, cite: "47 CFR 51.909, 51.911"}

  - label: Terminating transport through the issuer's own tandem, price-cap area
    area: price_cap
    direction: T
    routings: [tandem]
    own_end_office_only: true
    class: tandem_transport
    limits:
      - {from: 2017-07-01, rate: 0.0007, cite: "47 CFR 51.907, 51.911"}
      - {from: 2018-07-01, rate: 0, cite: "47 CFR 51.907, 51.911"}

  - label: Toll-free originating end office
    direction: O
    toll_free_only: true
    class: end_office
    limits:
      - {from: 2023-07-01, rate: 0, cite: "47 CFR 51.907, 51.909, 51.911"}

  - label: Toll-free tandem switching and transport
    direction: O
    toll_free_only: true
    class: tandem_transport
    limits:
      - {from: 2021-07-01, rate: 0.001, cite: "47 CFR 51.907, 51.909, 51.911"}

  - label: Toll-free query
    direction: O
    toll_free_only: true
    unit: call
    class: query
    limits:
      - {from: 2021-07-01, rate: 0.004248, cite: "47 CFR 51.907, 51.909, 51.911"}
      # Halfway between its neighbors. The rule gives the step, and not the figure.
      - {from: 2022-07-01, rate: 0.002224, cite: "47 CFR 51.907, 51.909(n), 51.911"}
      - {from: 2023-07-01, rate: 0.0002, cite: "47 CFR 51.907, 51.909, 51.911"}

# An intrastate terminating rate may not exceed the interstate one.
parity: {from: 2013-07-01, cite: "47 CFR 51.907(c), 51.909(c)"}

one_query_a_call: {from: 2021-07-01, cite: "47 CFR 51.909(n)"}

# Each ratio is of interstate terminating minutes to originating ones, in one end office.
# A competitive carrier, in one calendar month.
stimulation:
  - {from: 2019-11-27, ratio: 6, cite: "47 CFR 61.3(bbb)"}
rate_of_return_stimulation:
  - {from: 2019-11-27, ratio: 10, minutes_a_month: 500000, months: 3, cite: "47 CFR 61.3(bbb)"}
revenue_sharing_stimulation:
  - {from: 2011-12-29, ratio: 3, growth_percent: 100, cite: "47 CFR 61.3(bbb)"}
# The status ends after this many months in which no test is met.
stimulation_lasts_months: 6

# A stimulating carrier may not bill terminating tandem switching or transport.
stimulation_bars_transport: {from: 2019-11-27, cite: "47 CFR 51.914(a)"}

time_to_sue: {months: 24, cite: "47 USC 415(a)"}

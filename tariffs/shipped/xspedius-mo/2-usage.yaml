usage:
  rounding:
    - {from: 2003-05-28, rule: nearest, cite: "§3.6"}
  elements:
    carrier_common_line:
      terminating_rate_for: [toll_free, toll_free_complex, 700, 900]
      cite: "§3.8"
    transport_facility:
      label: Local transport
      routings: {tandem: full, meet_point: full, intermediate: full}
      free_at_zero_miles: true
      cite: "§2.5.2(I), §6.2.3"
  rates:
    carrier_common_line:
      - {from: 2003-05-28, originating: 0.010000, terminating: 0.018133, cite: "§6.9.4(B)"}
      - {from: 2003-12-02, originating: 0.0099222, terminating: 0.0179919, cite: "§6.9.4(B)"}
    local_switching:
      - {from: 2003-05-28, rate: 0.008480, cite: "§6.9.4(B)"}
      - {from: 2003-12-02, rate: 0.008414, cite: "§6.9.4(B)"}
    transport_facility:
      - from: 2003-05-28
        rate:
          - {over: 0, to: 1, rate: 0.0050}
          - {over: 1, to: 25, rate: 0.0077}
          - {over: 25, to: 50, rate: 0.0162}
          - {over: 50, to: 430, rate: 0.0274}
        cite: "§6.9.4(C)"
      - from: 2003-12-02
        rate:
          - {over: 0, to: 1, rate: 0.0050}
          - {over: 1, to: 25, rate: 0.0076}
          - {over: 25, to: 50, rate: 0.0161}
          - {over: 50, to: 430, rate: 0.0271}
        cite: "§6.9.4(C)"
      - {from: 2003-05-28, when: {routing: [meet_point, intermediate]}, rate: not_charged, cite: "§2.5.2(I)"}
    toll_free_query:
      - {from: 2003-05-28, rate: 0.0031, cite: "§6.9.5"}
    call_handling:
      - {from: 2003-05-28, rate: 0.0003, cite: "§6.9.5"}
    access_500:
      - {from: 2003-05-28, rate: 0.007386, cite: "§6.9.5"}
    lidb_transport:
      - {from: 2003-05-28, rate: 0.0045, cite: "§6.9.5"}
    lidb_validation:
      - {from: 2003-05-28, rate: 0.026, cite: "§6.9.5"}
    cellular_1:
      - from: 2003-05-28
        originating: unpriced
        terminating:
          - {over: 0, to: 1, rate: 0.020}
          - {over: 1, to: 25, rate: 0.025}
          - {over: 25, to: 50, rate: 0.030}
          - {over: 50, rate: 0.040}
        cite: "§6.10"
    cellular_2a:
      - from: 2003-05-28
        originating: unpriced
        terminating:
          - {over: 0, to: 1, rate: 0.016}
          - {over: 1, to: 25, rate: 0.018}
          - {over: 25, to: 50, rate: 0.020}
          - {over: 50, rate: 0.025}
        cite: "§6.10"
    cellular_2b:
      - {from: 2003-05-28, originating: unpriced, terminating: 0.010, cite: "§6.10"}

piu:
  - from: 2003-05-28
    placing: measured
    originating: [report, order]
    terminating: [report, order]
    toll_free: [report, order]
    otherwise: 75
    wholly_intrastate: [cellular_1, cellular_2a, cellular_2b]
    cite: "§2.3.3"

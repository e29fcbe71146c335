# A process trip: a hazard sets the SIL, and sensors, logic and valves must reach it.
# Every figure is illustrative. Put in your own, and say under `source` where they come from.
format: 1
title: High-pressure trip
notes: The failure rates are illustrative.

devices:
  transmitter:
    lambda_du: 300 FIT       # dangerous failures that only a proof test finds; 1 FIT is 1e-9 /h
    lambda_dd: 900 FIT       # dangerous failures that diagnostics find
    lambda_s: 400 FIT        # safe failures
    type: B                  # A is simple, B is complex
    sc: 3                    # systematic capability
    mttr: 8 h                # time to restore
    proof_test: 1 year
  valve:
    lambda_du: 1.2e-6 /h
    lambda_s: 6e-7 /h
    type: A
    sc: 3
    mttr: 1 day
    proof_test: 1 year

functions:
  SIF-1:
    title: Close the feed on high pressure
    mode: low demand         # at most one demand a year; else high demand or continuous
    target: SIL 2            # the hazard below adds its own requirement
    subsystems:
      # `beta` is the share of failures that strike all channels at once.
      - {name: pressure, role: sensor, voting: 2oo3, device: transmitter, beta: 5 %}
      # A supplier's figure can stand in place of devices.
      - {name: logic, role: logic, pfd: 1e-4, hft: 1, sff: 99 %, type: B, sc: 3}
      - {name: valves, role: final element, voting: 1oo2, device: valve, beta: 10 %}
    security: {category: II, eal: 3}    # I: internal channels only; II: also external; III: only external

hazards:
  overpressure:
    exposed: public          # or staff; this sets the tolerable risk
    threats:
      - name: the control loop fails
        rate: 0.1 /year
        barriers: [{name: relief valve, pfd: 0.05}]
        presence: 0.5        # the chance that somebody is there
    protection: {function: SIF-1}

format: 1
title: Layers of protection for a separator
notes: All rates and probabilities are illustrative.

devices:
  transmitter: {lambda_du: 300 FIT, lambda_dd: 600 FIT, mttr: 8 h, proof_test: 1 year}
  valve: {lambda_du: 1200 FIT, mttr: 24 h, proof_test: 1 year}

functions:
  high-pressure-trip:
    mode: low demand
    subsystems:
      - {name: pressure, role: sensor, voting: 2oo3, device: transmitter, beta: 5 %}
      - {name: logic, role: logic, pfd: 5e-5}
      - {name: inlet valves, role: final element, voting: 1oo2, device: valve, beta: 5 %}
    security: {category: II, eal: 3}

hazards:
  rupture:
    title: The separator ruptures
    exposed: staff
    threats:
      - name: pressure control fails
        rate: 0.2 /year
        barriers: [{name: operator answers the alarm, pfd: 0.1}]
        presence: 0.5
      - name: outlet blocked
        rate: 0.05 /year
        conditions: [{name: ignition, probability: 0.2}]
        people: 12
    protection: {function: high-pressure-trip}
    societal: {people: 10, frequency: 1e-4 /year, slope: -1}

# A study as saved in format 1, with every kind of item. Never edit it: every release must open it whole.
# All figures are illustrative.
format: 1
title: Format 1
source: none
notes: [first line, second line]
revision: A
date: 2026-12-21
author: Safety engineering
approval: none

device_files: [format-1.csv]
devices:
  PT: &pt {lambda_du: 300 FIT, dc: 54 %, lambda_s: 4e-7 /h, type: B, sc: 3, mttr: 8 h, mrt: 4 h, proof_test: 1 year}
  SOV: {<<: *pt, dc: null, lambda_s: null, lambda_dd: 0.1 /1e6 h, lambda_sd: 1 FIT, lambda_su: 2 FIT, type: A}
  XV:
    lambda_d: {median: 1e-6 /h, error_factor: 3}
    mttr: 1 day
    proof_test: 1 year
    test_coverage: 90 %
    mission: 10 years
    partial_test: {interval: 3 months, coverage: 60 %}
  ACT: {lambda_du: {min: 100 FIT, max: 300 FIT}, mttr: 0 h, proof_test: 12 months}

links:
  bus:
    crc: {polynomial: 0x1021, notation: normal, width: 16}
    length: {from: 4 bytes, to: 64 bit, step: 1 byte}
    messages: 1 /s
    max_ber: 1e-4
    notes: shielded
    target: SIL 1
    other_measures: 1e-3
    sequence_bits: 32
    window: 3
    storing_elements: 4
    stale_rate: 1e-3 /h
    address_bits: 16
    addressing: implicit
    misrouted: 1e-3 /h
    masquerading_devices: 32
    masquerade_rate: 1e-3 /h
    connections: 2
  cable: {standard: EN 50159, network: closed, crc: CRC-16/ARC, length: [32 bit, 48 bit], failure_rate: 1e-5 /h}
  radio:
    standard: EN 50159
    replaces: cable
    crc_bits: 32
    equipment: [{name: gateway, mtbf: 5e5 h, count: 2}, {name: mast, failure_rate: 1e-6 /h}]
    outage: 16 s
    critical_share: 1e-3

functions:
  given: {mode: low demand, target: 5e-3, subsystems: [{name: box, pfd: 1e-3, proof_test: 1 year, hft: 1, sff: 95 %, type: B, sc: 3, spurious_rate: 1e-6 /h}]}
  trip:
    mode: low demand
    target: SIL 2
    method: simplified
    route: 2H
    subsystems:
      - {name: pressure, role: sensor, voting: 2oo3, device: PT, beta: 3 %, beta_d: 1 %, on_detected: trip, staggered: true}
      - {name: valves, role: final element, voting: 1oo2, channels: [LS, [SOV, LS]], beta: 5 %}
      - {name: air, role: support, tree: air}
    links: [bus]
    security: {category: II, eal: 3, rings: 2, sl: 2, level: medium}
  uncertain: {mode: low demand, method: simplified, subsystems: [{name: a, device: XV}, {name: b, device: ACT}]}
  block:
    mode: continuous
    target: 1e-6 /h
    subsystems:
      - {name: cpu, compared: [&cpu {device: PT, test_cycle: 2 s, negation: 1 s}, *cpu]}
      - {name: relay, pfh: 1e-9 /h}
      - name: pump
        proof_test: 1 year
        markov:
          states: [running, worn, seized]
          transitions: [{from: running, to: worn, rate: 1e-7 /h}, {from: worn, to: seized, time: 2 years}]
          dangerous: [seized]
          restores: {worn: running, seized: running}
    links: [radio]

hazards:
  rupture:
    exposed: staff
    societal: {people: 10, frequency: 1e-4 /year, slope: -1}
    threats:
      - {name: control, rate: 0.1 /year, barriers: [{name: relief, pfd: 0.01}], conditions: [{name: ignition, probability: 0.1}], presence: 0.5, fatality: 0.8, people: 2}
    protection: {function: given}
  door:
    tolerable_risk: 1e-5 /year
    model: probability
    threats: [{name: false command, mode: unit.F2, barriers: [{function: trip}, {tree: bridge}]}]
    protection: {rate: 3.6e-5 /h, channels: 2, detection: 10 s}

trees:
  air:
    top: loss
    mission_time: 1 year
    gates:
      loss: {or: [header, both, odd]}
      both: {atleast: 2, of: [a, b, c]}
      odd: {and: [either, normal, d]}
      either: {xor: [a, e]}
      normal: {not: maintenance}
    events:
      header: {probability: 1e-4}
      a: {device: PT}
      b: {device: PT}
      c: {rate: 1e-6 /h}
      d: {rate: 1e-6 /h, mttr: 8 h}
      e: {rate: 1e-6 /h, proof_test: 6 months}
      maintenance: {house: false}
    common_causes: {pair: {members: [a, b], beta: 5 %}}
  bridge:
    diagram: {in: [p, q], p: [r, s], q: [r, t], r: [s, t], s: [out], t: [out]}
    events: {p: &tenth {probability: 0.1}, q: *tenth, r: *tenth, s: *tenth, t: *tenth}
  groups:
    gates: {all: {and: [u, v, w, x]}}
    events: {u: *tenth, v: *tenth, w: *tenth, x: *tenth}
    common_causes: {one: {members: [u, v], mgl: [0.1]}, two: {members: [w, x], alpha: [0.9, 0.1]}}

event_trees:
  telegram:
    initiator: {name: corruption, rate: 1e-4 /h}
    barriers: {crc: {probability: 1e-3}, timeout: {tree: bridge}}
    sequences: {rejected: {crc: works}, stopped: {crc: fails, timeout: works}, hazard: {crc: fails, timeout: fails}}

fmeca:
  unit:
    path: [Plant, Cooling, Unit]
    components: {pump: [circulate]}
    thresholds: {middle: 60, high: 125}
    severity_weights: {10: 2}
    operating_time: 1 year
    scales: {maximum: 10, probability: [0.2, 0.1, 0.01, 0.001], meanings: {severity: [none]}}
    matrix: {A: [A, A, A, C], B: [A, A, B, C], C: [A, B, B, D], D: [A, B, B, D], E: [B, C, C, D]}
    modes:
      - id: F1
        component: pump
        function: circulate
        failure: seizes
        effects: {local: stops, intermediate: no flow, final: overheats}
        sign: noise
        detected_by: round
        cause: wear
        cause_group: hardware
        occurrence: 2
        detection: 4
        severity: 10
        category: II
        probability: 0.005
        action: {text: monitor, detection: 3}
      - {id: F2, failure: leaks, rate: 1e-5 /h, mode_ratio: 50 %, effect_probability: 0.5, detection: 2, severity: 3, category: III}

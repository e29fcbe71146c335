# Fault trees, a block diagram and an event tree. The figures are illustrative.
format: 1
title: Fire in a pump room

devices:
  valve: {lambda_du: 2e-6 /h, mttr: 8 h, proof_test: 1 year, type: A, sc: 3}

trees:
  alarm:
    gates:
      no-alarm: {or: [power, horn, blind], title: The alarm does not sound}
      blind: {atleast: 2, of: [smoke-1, smoke-2, smoke-3], title: Two of three detectors fail}
    events:
      power: &power {probability: 1e-3, title: Loss of supply}
      horn: {rate: 1e-6 /h, proof_test: 3 months}
      smoke-1: &smoke {rate: 4e-6 /h, proof_test: 6 months}
      smoke-2: *smoke
      smoke-3: *smoke
    common_causes:
      detectors: {members: [smoke-1, smoke-2, smoke-3], beta: 5 %}

  water:
    title: Two pumps and a cross-over
    diagram:
      in: [power]
      power: [pump-a, pump-b]
      pump-a: [cross-over, header-a]
      pump-b: [cross-over, header-b]
      cross-over: [header-a, header-b]
      header-a: [out]
      header-b: [out]
    events:
      power: *power          # the same event as in the alarm
      pump-a: &pump {rate: 2e-5 /h, proof_test: 1 month}
      pump-b: *pump
      cross-over: {probability: 0.01}
      header-a: {device: valve}
      header-b: {device: valve}

event_trees:
  fire:
    initiator: {name: fire, rate: 1e-3 /year}
    barriers: {sprinkler: {tree: water}, alarm: {tree: alarm}}
    sequences:
      put-out: {sprinkler: works}
      evacuated: {sprinkler: fails, alarm: works}
      trapped: {sprinkler: fails, alarm: fails}

functions:
  deluge:
    mode: low demand
    target: SIL 2
    subsystems: [{name: water supply, tree: water}]

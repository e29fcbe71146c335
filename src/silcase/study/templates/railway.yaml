# A railway link: an open network after EN 50159, and two channels that compare their results.
# Every figure is illustrative. Put in your own, and say under `source` where they come from.
format: 1
title: Level crossing over a radio link
notes: The failure rates are illustrative.

devices:
  cpu: {lambda_d: 2e-5 /h}   # the whole dangerous rate of one channel

links:
  radio:
    standard: EN 50159
    crc_bits: 32             # or `crc` and `length`, for the exact residual error
    equipment:               # all that a message passes through
      - {name: controller, mtbf: 1e5 h, count: 2}
      - {name: radio modem, mtbf: 4e5 h, count: 2}
    outage: 5 s              # the longest time without the link
    critical_share: 1e-3     # the share of failures that are dangerous in that time

functions:
  crossing:
    mode: continuous
    target: 1e-9 /h          # the tolerable hazard rate
    subsystems:
      - name: controller
        compared:            # railway people say 2oo2; IEC 61508 calls this 1oo2
          - {device: cpu, test_cycle: 10 s, negation: 1 s}
          - {device: cpu, test_cycle: 10 s, negation: 1 s}
    links: [radio]
    security: {category: III, eal: 5}   # a CRC is no defence against an attacker

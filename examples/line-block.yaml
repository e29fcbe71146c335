format: 1
title: A line block over an open network
source: The open link's MTBFs are from the railway paper named in the manual.
notes: The controller's rates and times are illustrative, and so is the closed link's modem.

devices:
  cpu: {lambda_d: 1e-4 /h}
  monitor: {lambda_d: 5e-5 /h}

links:
  cable:
    standard: EN 50159
    network: closed
    crc_bits: 32
    equipment:
      - {name: block controller, mtbf: 2.05e4 h, count: 2}
      - {name: modem, mtbf: 5.7e5 h, count: 2}
    outage: 2 s
    critical_share: 1e-3
  vpn:
    standard: EN 50159
    replaces: cable
    crc_bits: 32
    equipment:
      - {name: block controller, mtbf: 2.05e4 h, count: 2}
      - {name: RS to Ethernet converter, mtbf: 1e6 h, count: 2}
      - {name: VPN gateway, mtbf: 5.87e5 h, count: 2}
    outage: 2 s
    critical_share: 1e-3

functions:
  line-block:
    mode: continuous
    target: 1e-9 /h
    subsystems:
      - name: controller
        compared:
          - {device: cpu, test_cycle: 10 s, negation: 1 s}
          - {device: monitor, test_cycle: 60 s, negation: 2 s}
    links: [vpn]
    security: {category: III, eal: 5}

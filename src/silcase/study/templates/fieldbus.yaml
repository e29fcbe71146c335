# A safety fieldbus: the exact residual error of its CRC, and its part in a function.
# Every figure is illustrative. Put in your own, and say under `source` where they come from.
format: 1
title: Emergency stop over a fieldbus
notes: The failure rates are illustrative.

links:
  bus:
    crc: CRC-32C             # a name, an expression, or hex with both end terms
    length: 16 bytes         # with the CRC; or a list, or {from: 8 bytes, to: 64 bytes, step: 1 byte}
    messages: 10 /s
    sequence_bits: 32        # size of the sequence number
    window: 3                # sequence numbers that the receiver accepts
    storing_elements: 4      # switches and routers that can hold a message back
    address_bits: 16
    addressing: explicit     # the address is sent in the message
    masquerading_devices: 32 # other devices on the channel

functions:
  stop:
    mode: high demand
    target: SIL 2            # the links together may take 1 % of the level's budget
    subsystems:
      - {name: controller, role: logic, pfh: 2e-8 /h, hft: 1, sff: 95 %, type: B, sc: 3}
    links: [bus]
    security: {category: II, sl: 2}     # or eal, rings, level

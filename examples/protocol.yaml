format: 1
title: A safety protocol with frames of many lengths
notes: An illustrative protocol.

links:
  protocol:
    target: SIL 3
    crc: CRC-32/IEC-61784-3
    length: {from: 11 bytes, to: 32 bytes, step: 1 byte}
    messages: 10 /s
    sequence_bits: 32
    window: 3
    storing_elements: 4
    address_bits: 16
    addressing: explicit
    masquerading_devices: 32

"""Protocols that protect short data with a narrower CRC."""

from dataclasses import replace

from silcase.methods.links.protocols import find_protocol


def test_only_a_protocol_with_a_format_for_longer_data_has_a_short_one():
    protocol = find_protocol("openSAFETY")
    short, long = protocol.formats
    assert protocol.format_short_of(long.polynomial) is short
    assert replace(protocol, formats=(long,)).format_short_of(long.polynomial) is None

"""Which bits of a message are sent, and which only enter its CRC."""

import pytest

from silcase.methods.crc.check import Unsent, with_unsent
from silcase.methods.crc.polynomial import Polynomial
from silcase.methods.links.fieldbus import Code, Fieldbus, fieldbus_rates
from silcase.methods.links.layout import Field, Layout
from tests.support import near

CRC = Polynomial(0x107)
TRAILING = Layout((Field("kind", 8),), (Field("key", 16, sent=False),))
BETWEEN = Layout((Field("seed", 4, sent=False), Field("kind", 8), Field("key", 16, sent=False)))


def link(lengths=(64,), **keys):
    return Fieldbus(Code(CRC, lengths), messages=1, **keys)


@pytest.mark.parametrize(
    ("keys", "sent", "unsent"),
    [
        ({}, 0, 0),
        ({"sequence_bits": 8}, 8, 0),
        ({"address_bits": 16}, 16, 0),
        ({"sequence_bits": 8, "address_bits": 16}, 24, 0),
        ({"sequence_bits": 8, "address_bits": 16, "sequencing": "implicit"}, 16, 8),
        ({"sequence_bits": 8, "address_bits": 16, "addressing": "implicit"}, 8, 16),
        ({"sequence_bits": 8, "layouts": (TRAILING, BETWEEN)}, 8, 16),
    ],
)
def test_an_empty_frame_holds_the_crc_and_every_field_sent_or_not(keys, sent, unsent):
    found = link(**keys)
    assert (found.sent_bits, found.unsent_bits, found.empty_frame) == (sent, unsent, 8 + sent + unsent)


def test_unsent_bits_after_the_data_keep_their_place_at_every_size():
    assert list(TRAILING.as_sent(CRC, (8, 24))) == [(with_unsent(CRC, (Unsent(16, 0),)), (24, 40))]


def test_unsent_bits_before_the_data_move_with_its_size_unless_they_lead_the_message():
    assert list(BETWEEN.as_sent(CRC, (8, 24))) == [(with_unsent(CRC, (Unsent(16, 8, from_start=True),)), (24, 40))]
    expected = [(with_unsent(CRC, (Unsent(16, size), Unsent(16, 0))), (16 + size,)) for size in (8, 24)]
    assert list(Layout(BETWEEN.before, TRAILING.after).as_sent(CRC, (8, 24))) == expected


def test_each_crc_of_a_protocol_is_also_analysed_as_it_is_sent():
    """The 32 bits of overhead are those of the first layout."""
    found = [code.lengths for code in link((40, 56), layouts=(TRAILING, BETWEEN)).codes_as_sent()]
    assert found == [(24, 40), (24, 40)]
    assert [code.lengths for code in link((32, 56), layouts=(TRAILING,)).codes_as_sent()] == [(40,)]
    assert list(link((32,), layouts=(TRAILING,)).codes_as_sent()) == []
    assert list(link(layouts=(Layout((Field("kind", 8),)),)).codes_as_sent()) == []


def test_a_limit_on_detected_errors_earns_nothing_without_a_bound_on_their_ratio():
    assert fieldbus_rates(link(detected_errors=1), 1e-3).undetected_per_detected is None
    assert fieldbus_rates(link(), 1e-3, 1e-9).undetected_per_detected is None


def test_stale_and_masquerading_messages_come_once_in_1000_hours_by_default(check):
    keys = "sequence_bits: 8, window: 1, storing_elements: 1, address_bits: 8, masquerading_devices: 1"
    found = check(f"links: {{L: {{crc: 0x107, length: 64 bit, messages: 1 /h, {keys}}}}}")["links"]["L"]
    assert (found["rr_t"], found["rr_m"]) == near((1e-3 / 2**8, 1e-3 / 2**24))

"""The codes that are on the wire where a field enters the CRC without being sent."""

from dataclasses import replace

import pytest

from silcase.methods.crc.check import MAX_COMPOSITE_WIDTH
from silcase.methods.crc.polynomial import Polynomial
from silcase.methods.links.fieldbus import Code, Fieldbus
from silcase.methods.links.protocols import PROTOCOLS, Format
from silcase.methods.links.stuffing import stuffed_residual


def link(width=8, **keys):
    return Fieldbus(Code(Polynomial(2**width + 7), (64 + width,)), messages=1.0, **keys)


@pytest.mark.parametrize("width", [8, MAX_COMPOSITE_WIDTH, MAX_COMPOSITE_WIDTH + 1])
def test_an_unsent_address_is_tried_first_last_and_on_either_side_of_the_data(width):
    """The four places of docs/protocols.md. Only in the first does it leave a plain CRC."""
    codes = list(link(width, sequence_bits=8, address_bits=16, addressing="implicit").codes_as_sent())
    assert [isinstance(each.check, Polynomial) for each in codes] == [True, False, False, False]
    assert {tuple(each.lengths) for each in codes} == {(64 + width - 16,)}


def test_an_implicit_number_with_no_window_gets_no_further_try():
    assert link(sequencing="implicit", sequence_bits=8).further_tries == 0


def test_bit_stuffing_may_let_every_message_pass_and_no_more():
    assert stuffed_residual(128, 0.5) == 1


def test_a_protocol_with_one_format_carries_each_whole_number_of_bytes_up_to_its_limit():
    [fsoe] = (each for each in PROTOCOLS if each.name == "FSoE")
    short = replace(fsoe, formats=(Format(Polynomial(0x107), fsoe.formats[0].layout, most_bytes=9),))
    assert list(short.all_sizes) == [8, 16, 24, 32, 40, 48, 56, 64, 72]

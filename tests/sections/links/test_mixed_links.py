"""Links with several users, several CRCs or several lengths, of which the worst counts."""

from dataclasses import replace

import silcase
from silcase.core import questions
from silcase.methods.crc.check import Composite
from silcase.methods.crc.polynomial import Polynomial
from silcase.methods.links.fieldbus import Code, Fieldbus, fieldbus_rates
from silcase.sections.links.frame import PolynomialSpec, _check
from silcase.sections.links.result import _readings
from tests.calculator import assert_working_holds
from tests.sections.links.one_link import study

CRC = Polynomial(0x107)


def test_one_name_among_several_crcs_leaves_their_bit_order_open():
    spec = PolynomialSpec.model_validate({"polynomial": "CRC-8/SMBUS", "also": ["x^8 + x^5 + x^4 + 1"]})
    assert "order" in _check(spec).doubt


def test_a_doubted_length_is_tried_as_written_and_with_the_unsent_field(load):
    keys = "crc: 0x107, length: 64 bit, messages: 1 /h, addressing: implicit, address_bits: 8, misrouted: 0 /h"
    link = replace(silcase.assess(load(study(keys))).links["L"].link, read_worse=frozenset([questions.Code.FRAME]))
    assert [list(each.lengths) for each in _readings(link, link.model.code)] == [[64], [72]]


def test_the_longest_frame_says_how_many_unsent_bits_a_check_tells_apart():
    """One CRC sent twice tells apart no more bits than once."""
    assert Fieldbus(Code(Composite(CRC, 8, (CRC,)), (16, 64)), 1.0).implicit_bits == 8


def test_the_working_counts_both_crcs_of_a_message():
    assert_working_holds(fieldbus_rates(Fieldbus(Code(CRC, (64,)), 1.0, crcs=2), 1e-3).steps)

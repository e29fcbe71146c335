"""The bounds for unsent fields in any place, against their formulas on a fine grid, and the orders that are tried."""

import math
from dataclasses import replace

import numpy as np
import pytest

from silcase.methods.crc.bursts import longest_burst
from silcase.methods.crc.check import compose
from silcase.methods.crc.polynomial import Polynomial
from silcase.methods.links.fieldbus import Code, Fieldbus
from silcase.methods.links.layout import Anywhere, Field, Layout, usual_layouts, without_unsent
from silcase.methods.links.protocols import PROTOCOLS
from tests.support import near

ADDRESS, NUMBER = Field("address", 16, sent=False), Field("sequence number", 8, sent=False)


def above(p, sent, runs, burst):
    return ((1 + (1 - 2 * p) ** runs) / 2) ** burst / (1 - (1 - p) ** sent)


@pytest.mark.parametrize(
    ("fields", "whole", "burst", "runs"),
    [
        ([ADDRESS], 1024, 32, 30),
        ([ADDRESS, NUMBER], 120, 16, 4),
        ([NUMBER], 32, 16, 1),
        ([NUMBER], 16, 1, 7),
        ([NUMBER], 8 + 2**20, 32, 2**15 - 1),
    ],
)
def test_the_bound_at_any_rate_is_close_above_where_its_two_parts_cross(fields, whole, burst, runs):
    """One part rises with p and the other falls. The rates that are tried lie 3 % apart."""
    unsent, residual = sum(field.bits for field in fields), 1.5 * 2.0**-burst if burst > 1 else 0.3
    p = np.geomspace(1e-7, 0.5, 50_000)
    rising, falling = np.minimum(residual / (1 - p) ** unsent, 1), above(p, whole - unsent, runs, burst)
    best = np.maximum(rising, falling).argmin()
    found = Anywhere(fields, whole, burst).residual(residual, 0.5)
    assert min(rising[best - 1], 1) <= found <= min(residual / (1 - p[best] * 1.032) ** unsent, 1)


@pytest.mark.parametrize(
    ("fields", "whole", "burst", "runs"),
    [([ADDRESS, NUMBER], 120, 16, 4), ([NUMBER], 32, 16, 1), ([NUMBER], 16, 1, 7), ([NUMBER], 16, 0, 7)],
)
def test_each_field_breaks_one_run_of_independent_bits(fields, whole, burst, runs):
    sent = whole - sum(field.bits for field in fields)
    assert Anywhere(fields, whole, burst)._above(0.05) == near(above(0.05, sent, runs, burst))


@pytest.mark.parametrize(("whole", "expected"), [(1e-3, 1e-3 * 2**8), (0.01, 1.0)])
def test_each_unsent_bit_doubles_the_bound_at_most_and_never_beyond_one(whole, expected):
    assert without_unsent(whole, 8, 0.5) == near(expected)


def test_the_ratio_to_detected_errors_grows_with_the_share_of_unsent_bits(monkeypatch):
    """Q = 1/4 is a share of 1/5. With 16 of 64 bits unsent that is 4/15, or Q = 4/11."""
    monkeypatch.setattr(Anywhere, "_at_any_rate", lambda _, whole: min(whole, 1.0))
    anywhere = Anywhere([ADDRESS], 64, 16)
    assert (anywhere.per_detected(0.25), anywhere.per_detected(math.inf)) == (near(4 / 11), math.inf)


def order(layout):
    return "".join(field.name[0] for field in (*layout.before, Field("data", 0), *layout.after))


@pytest.mark.parametrize(
    ("header", "fields", "orders"),
    [(8, [ADDRESS], "ahd hda had dah"), (0, [NUMBER, ADDRESS], "sahd shda ahds hdsa")],
)
def test_an_unsent_field_is_tried_first_last_and_next_to_the_data(header, fields, orders):
    assert sorted(map(order, usual_layouts(header, fields))) == sorted(orders.split())


def test_each_order_keeps_the_whole_length_of_the_frames_that_hold_data():
    """The header and the CRC take 40 bits."""
    code = Code(Polynomial(0x18005), (32, 40, 41, 64))
    link = Fieldbus(code, messages=1.0, sequence_bits=8, address_bits=16, addressing="implicit")
    [(whole, anywhere)] = link.in_any_order()
    assert (tuple(whole.lengths), anywhere) == ((41, 64), Anywhere([ADDRESS], 41, 16))
    assert {tuple(each.lengths) for each in link.codes_as_sent()} == {(25, 48)}


@pytest.mark.parametrize(("sent", "unsent"), [(0, 0), (1, 0), (0, 1), (8, 16), (-1, -1)])
def test_fields_that_are_wider_than_the_presets_lengthen_its_header(sent, unsent):
    preset = replace(PROTOCOLS[0], sequence_bits=8, sequencing="explicit", address_bits=16, addressing="implicit")
    link = Fieldbus(
        Code(Polynomial(0x18005), (64,)),
        messages=1.0,
        protocol=preset,
        layouts=(Layout((ADDRESS, Field("sequence number", 8))),),
        sequence_bits=8 + sent,
        address_bits=16 + unsent,
        addressing="implicit",
    )
    [layout] = link.with_room_for_keys().layouts
    assert (layout.header_bits - layout.unsent_bits, layout.unsent_bits) == (8 + max(sent, 0), 16 + max(unsent, 0))
    assert len(link.unplaced) == (unsent > 0)


def test_a_field_that_the_preset_sends_has_no_place_once_it_is_not_sent():
    preset = replace(PROTOCOLS[0], sequencing="explicit", addressing="explicit")
    link = Fieldbus(Code(Polynomial(0x107), (64,)), 1.0, protocol=preset, address_bits=16, addressing="implicit")
    assert [field.bits for field in link.unplaced] == [16]


def test_the_burst_of_a_truncated_crc_is_that_of_its_longest_frame():
    """Of these columns, some that stand side by side are dependent only in the longest frame."""
    check = compose(Polynomial(0x107), keep=6)
    assert longest_burst(check, 8) == longest_burst(check, 9) > longest_burst(check, 200)
    link = Fieldbus(Code(check, (8, 9, 200)), 1.0, sequence_bits=0, address_bits=1, addressing="implicit")
    assert [anywhere.burst for _, anywhere in link.in_any_order()] == [longest_burst(check, 200)]


@pytest.mark.parametrize(
    ("layout", "gaps"),
    [
        (Layout((Field("header", 8), ADDRESS, Field("flags", 3)), (Field("time", 4),)), [(16, 8, True)]),
        (Layout(after=(ADDRESS, Field("header", 8), NUMBER)), [(16, 8, False), (8, 0, False)]),
    ],
)
def test_a_gap_is_counted_from_the_end_of_the_frame_that_keeps_it_in_place(layout, gaps):
    [(check, _)] = layout.as_sent(Polynomial(0x107), (8, 16))
    assert list(check.unsent) == gaps

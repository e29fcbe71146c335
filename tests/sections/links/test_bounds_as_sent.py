"""How the bounds for unsent bits are joined, and which lengths may still hold a preset's shorter format."""

import math
from types import SimpleNamespace

import pytest

from silcase.methods.crc.check import Unsent, with_unsent
from silcase.methods.crc.polynomial import Polynomial
from silcase.methods.links.fieldbus import Code, Fieldbus
from silcase.sections.links.result import _bound_as_sent
from silcase.sections.links.section import LINKS
from tests.methods.crc import slow
from tests.sections.links.one_link import study
from tests.sections.links.test_unsent_places import IMPLICIT, weights
from tests.support import near


@pytest.mark.parametrize(
    ("max_ber", "ratio", "bound"),
    [(0.01, 1e-12, 0.99**-16), (0.05, 1.5e-9, 1.5), (0.05, 3e-9, 0.95**-16)],
)
def test_the_ratio_to_detected_errors_is_tried_once_the_unsent_bits_double_the_bound(max_ber, ratio, bound):
    """Of the 16 unsent bits, only 4 stand among those that are sent."""
    crc = Polynomial(2**40 + 7)
    model = Fieldbus(Code(crc, (80,), max_ber), 1.0, address_bits=16, addressing="implicit")
    whole = SimpleNamespace(worst=SimpleNamespace(bound=1e-9))
    crcs = SimpleNamespace(of={model.code: whole}.get, undetected_per_detected=lambda _: ratio)
    assert _bound_as_sent(Code(with_unsent(crc, (Unsent(4, 8),)), (64,), max_ber), model, crcs) == near(bound * 1e-9)


def test_a_link_counts_with_its_worst_order_and_is_asked_about_all_others(link):
    keys = f"crc: 0x11d, data_length: 1 byte, sequence_bits: 4, address_bits: 6, {IMPLICIT}, max_ber: 0.01"
    places = [(0, 0, 18), *((ahead, 6, 12 - ahead) for ahead in (0, 4, 8, 12))]
    whole, *sent = (math.exp(slow.log_peak(weights(0x11D, *place), 1e-3, 0.01)) for place in places)
    worst = max(whole, *sent)
    found = link(f"target: SIL 1, {keys}, messages: {0.999e-7 / worst:.6g} /h")
    assert found["residual_probability"] == near(worst, 1e-4)
    assert {each["code"]: each["worse"] for each in found["questions"]} == {
        "field-order": near(0.999e-7 / worst * whole / 0.99**6, 1e-4)
    }


def test_a_wide_crc_counts_with_the_bound_for_its_unsent_bits(link, monkeypatch):
    monkeypatch.setattr("silcase.sections.links.result._bound_as_sent", lambda *_: 0.25)
    keys = f"crc: x^40+x^5+1, data_length: 4 bit, sequence_bits: 0, address_bits: 8, {IMPLICIT}, messages: 1 /h"
    assert link(keys)["residual_probability"] == 0.25


@pytest.mark.parametrize(
    ("keys", "longest", "shorter"),
    [
        ("openSAFETY", 8 * 27, 0x12F),
        ("openSAFETY, address_bits: 26", 8 * 27 + 16, 0x12F),
        ("CIP Safety", 8 * 14 + 64, 0x137),
    ],
)
def test_a_length_may_hold_the_shorter_format_up_to_its_longest_frame(load, keys, longest, shorter):
    """Beside the bytes on the wire, a length may count the 64 unsent bits of CIP Safety, or a wider address."""

    def others(length):
        found = load(study(f"protocol: {keys}, length: {length}, messages: 1 /h")).sections[LINKS]["L"]
        return Polynomial(shorter) in found.other_checks

    assert (others(f"[{longest} bit, 800 bit]"), others(f"{longest + 1} bit")) == (True, False)


@pytest.mark.parametrize("keys", ["data_length: 9 bytes", "length: 200 bit, crc: 0x1755b", "length: 64 bit"])
def test_only_a_length_with_the_presets_wider_crc_leaves_the_format_open(load, keys):
    found = load(study(f"protocol: openSAFETY, {keys}, messages: 1 /h")).sections[LINKS]["L"]
    assert found.written.shorter_format is None
    assert found.written.least_data == (8 if "64" in keys else 72)

from dataclasses import replace

import pytest

from silcase.core.findings import sentences
from silcase.methods.crc.check import compose
from silcase.methods.crc.polynomial import Polynomial
from silcase.methods.links.fieldbus import Code, Fieldbus, fieldbus_rates
from tests.calculator import assert_working_holds
from tests.support import near

PAPER = Fieldbus(
    Code(Polynomial(0x1F1922815), (128,)),
    messages=36000,
    sequence_bits=32,
    window=3,
    storing_elements=4,
    address_bits=16,
    addressing="explicit",
    masquerading_devices=32,
)


def test_the_rates_are_those_of_rogov_and_rogova():
    terms = fieldbus_rates(PAPER, 1.33e-14).terms
    # The paper's RR_M leaves out the window of 3.
    assert terms == {
        "rr_i": near(4.8e-10, 0.01),
        "rr_t": near(2.8e-12, 0.01),
        "rr_a": 0,
        "rr_m": near(3 * 2.6e-26, 0.02),
    }
    assert fieldbus_rates(replace(PAPER, sequence_bits=16), 1.33e-14).rate == near(1.8e-7, 0.02)


def term(name, **changes):
    return fieldbus_rates(replace(PAPER, **changes), 1e-10).terms[name]


@pytest.mark.parametrize(("bits", "guesses"), [(0, 1), (16, 65536), (32, 2**32), (48, 2**32)])
def test_an_implicit_address_is_checked_by_no_more_bits_than_the_crc_has(bits, guesses):
    # 2^−min(address bits, r) · misrouted · other measures, whatever the CRC's residual error probability.
    found = term("rr_a", addressing="implicit", address_bits=bits, misrouted=6, other_measures=0.5)
    assert found == near(3 / guesses)


def test_an_explicit_address_of_no_bits_stops_no_misrouted_message():
    assert term("rr_a", address_bits=0, misrouted=6) == 6
    assert term("rr_a", address_bits=1, misrouted=6) == 0
    assert "address_bits above 0" in str(fieldbus_rates(replace(PAPER, address_bits=0), 0).not_assessed[0])


def test_a_masquerade_must_guess_only_the_bits_that_are_sent():
    # A window of 3, and 32 devices at 1e-3 an hour.
    tries = 3 * 32 * 1e-3
    assert term("rr_m") == near(tries / 2 ** (16 + 32 + 32))
    assert term("rr_m", addressing="implicit") == near(tries / 2 ** (32 + 32))
    assert term("rr_m", code=replace(PAPER.code, lengths=(40, 48, 56))) == near(tries / 2**40)


def test_a_term_with_no_source_is_zero_and_needs_no_other_data():
    rates = fieldbus_rates(Fieldbus(PAPER.code, 10, storing_elements=0, masquerading_devices=0), 1e-10)
    assert rates.terms == {"rr_i": near(1e-9), "rr_t": 0, "rr_a": None, "rr_m": 0}
    assert sentences(rates.not_assessed) == ["authenticity errors (give addressing)"]


def test_the_rate_is_the_sum_of_equation_1_over_all_connections():
    link = Fieldbus(Code(Polynomial(0x107), (64,)), 100, 0.5, 4, 2, 3, 5, "implicit", 7, 6, 9, 0.1, 0.3)
    rates = fieldbus_rates(link, 1e-3)
    assert rates.rate == near(9 * (1e-3 * 100 * 0.5 + 2 * 3 * 0.1 / 16 + 7 * 0.5 / 32 + 2 * 6 * 0.3 / 16 / 256))
    assert_working_holds(rates.steps)


def test_bit_error_rates_go_up_to_the_one_in_a_hundred_of_rogov_and_rogova():
    assert PAPER.code.max_ber == 1e-2


@pytest.mark.parametrize(
    ("key", "lost"),
    [
        ("sequence_bits", ["rr_t", "rr_m"]),
        ("window", ["rr_t", "rr_m"]),
        ("address_bits", ["rr_a", "rr_m"]),
        ("addressing", ["rr_a"]),
        ("misrouted", ["rr_a"]),
        ("masquerading_devices", ["rr_m"]),
    ],
)
def test_each_missing_key_leaves_just_its_own_terms_open(key, lost):
    rates = fieldbus_rates(replace(PAPER, **{"addressing": "implicit", "misrouted": 1, key: None}), 1e-14)
    assert [name for name, rate in rates.terms.items() if rate is None] == lost
    assert [text.endswith(f"(give {key})") for text in sentences(rates.not_assessed)] == [True] * len(lost)


def test_a_term_without_its_data_is_not_assessed():
    rates = fieldbus_rates(replace(PAPER, storing_elements=None), 1e-14)
    assert rates.terms["rr_t"] is None
    assert sentences(rates.not_assessed) == ["timeliness errors (give storing_elements)"]


@pytest.mark.parametrize(("bits", "guesses"), [(8, 2**8), (32, 2**32), (48, 2**32)])
def test_an_implicit_sequence_number_is_checked_by_no_more_bits_than_the_crc_has(bits, guesses):
    # A window of 3, and 4 storing elements at 1e-3 an hour.
    assert term("rr_t", sequencing="implicit", sequence_bits=bits) == near(3 * 4e-3 / guesses)
    assert term("rr_m", sequencing="implicit", sequence_bits=bits) == near(3 * 32e-3 / 2 ** (16 + 32))


def test_each_accepted_implicit_sequence_number_gives_a_wrong_address_another_chance():
    assert term("rr_a", sequencing="implicit", addressing="implicit", misrouted=1) == near(3 / 2**16)


@pytest.mark.parametrize("check", [Polynomial(0x10700), compose(Polynomial(0x107), [Polynomial(0x107)])], ids=str)
def test_check_bits_that_add_nothing_tell_no_implicit_fields_apart(check):
    """Both have 16 check bits, which take only 256 values."""
    implicit = {"code": Code(check, (128,)), "sequencing": "implicit", "addressing": "implicit", "misrouted": 1}
    assert (term("rr_t", **implicit), term("rr_a", **implicit)) == near((3 * 4e-3 / 256, 3 / 256))


def test_a_limit_on_detected_errors_is_multiplied_by_the_ratio_and_the_other_measures():
    link = replace(PAPER, detected_errors=2, other_measures=0.5, crcs=3, sequencing="implicit", addressing="implicit")
    link = replace(link, window=1)
    rates = fieldbus_rates(replace(link, misrouted=1), 1e-10, 1e-9)
    assert rates.terms["rr_i"] == near(3e-9)
    assert_working_holds(rates.steps)
    assert fieldbus_rates(link, 1e-10).terms["rr_i"] == near(1e-10 * 36000 * 1.5)

from dataclasses import replace

from silcase.crc.polynomial import Polynomial
from silcase.links.fieldbus import Code, Fieldbus, fieldbus_rates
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


def test_implicit_addressing_adds_an_authenticity_term():
    link = replace(PAPER, addressing="implicit", misrouted=65536, other_measures=0.5)
    assert fieldbus_rates(link, 1e-10).terms["rr_a"] == near(5e-11)


def test_a_term_without_its_data_is_not_assessed():
    rates = fieldbus_rates(replace(PAPER, storing_elements=None), 1e-14)
    assert rates.terms["rr_t"] is None
    assert rates.not_assessed == ("timeliness errors (give storing_elements)",)

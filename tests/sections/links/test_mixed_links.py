"""Links with several users or several CRCs, of which the worst counts."""

from silcase.sections.links.frame import PolynomialSpec, _check


def test_one_name_among_several_crcs_leaves_their_bit_order_open():
    spec = PolynomialSpec.model_validate({"polynomial": "CRC-8/SMBUS", "also": ["x^8 + x^5 + x^4 + 1"]})
    assert "order" in _check(spec).doubt


def test_no_rate_of_messages_is_advised_that_the_most_urgent_user_cannot_wait_for(check):
    """SIL 4 allows about two messages a second."""
    text = """
    links:
      L: {crc: 0x1f1922815, length: 128 bit, messages: 100 /s, target: SIL 4,
          addressing: explicit, storing_elements: 0, masquerading_devices: 0}
    functions:
      patient: {mode: high demand, process_safety_time: 10 h, links: [L], subsystems: [{name: s, pfh: 1e-9 /h}]}
      urgent: {mode: high demand, process_safety_time: 0.1 s, links: [L], subsystems: [{name: s, pfh: 1e-9 /h}]}
    """
    for study, is_advised in ((text, False), (text.replace("0.1 s", "9 h"), True)):
        assert any("send at most" in each["text"] for each in check(study)["links"]["L"]["fixes"]) is is_advised

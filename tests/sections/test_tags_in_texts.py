"""Which items a text may name."""

import pytest

from silcase.sections.names import in_loops, instruments_in, key, mentioned, said_to_fail


def test_a_key_drops_letter_case_and_separators_but_is_never_empty():
    assert (key("PT_101 a"), key("--")) == ("pt101a", "--")


@pytest.mark.parametrize(("tag", "found"), [("k-1", True), ("k-1-m-2-n-3", True), ("k-1-m-2-n-3-p", False)])
def test_a_tag_of_two_to_six_pieces_is_found_within_a_text(tag, found):
    assert (tag.replace("-", "") in mentioned(f"the {tag} sticks")) is found


@pytest.mark.parametrize(
    ("text", "items"),
    [("LV-101A", ["lv", "lcv"]), ("LT-101A", ["lt", "lit", "le"]), ("LIC-101A", ["lt", "lit", "le", "lv", "lcv"])],
)
def test_a_controller_relies_on_the_sensor_and_the_valve_of_its_own_channel(text, items):
    assert in_loops(text) == {f"{each}101{channel}" for each in items for channel in ("a", "")}


def test_plain_words_are_no_tag():
    assert mentioned("the valve sticks") == set()


def test_a_failure_of_an_item_names_it():
    assert said_to_fail("Failure of the level transmitter") == ["leveltransmitter"]


def test_a_controller_stands_for_the_usual_tags_of_its_loop():
    assert set(instruments_in("LIC-101").values()) == {"LIC-101", "LT-101", "LV-101"}

"""Which names and tags a common cause joins, and when a change tells others of one."""

import pytest

import silcase
from silcase.sections.functions.betas_elsewhere import tells_others_of_a_cause
from silcase.sections.functions.named_items import names_with_a_cause, subsystem_with_items


@pytest.fixture
def function(load):
    def read(part):
        text = f"""
        devices: {{d: &d {{lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year}}, e: *d, f: *d}}
        equipment: {{A: &t {{device: d}}, B: *t, C: *t}}
        functions:
          F: {{mode: low demand, subsystems: [{{name: s, {part}}}]}}
          G: {{mode: low demand, subsystems: [{{name: s, device: A}}]}}
        """
        return silcase.assess(load(text)).functions["F"].function

    return read


def vote(channels, beta="5 %"):
    return f"voting: 1oo{len(channels)}, beta: {beta}, channels: [{', '.join(channels)}]"


@pytest.mark.parametrize(
    ("channels", "tags", "joined"),
    [("de", ["d"], {"d", "e"}), ("Ad", ["A", "d"], {"d"}), ("dde", [], set()), ("ddef", [], {"e", "f"})],
)
def test_only_a_device_that_is_named_once_and_has_no_tag_is_taken_for_an_item(function, channels, tags, joined):
    [part] = function(vote(channels)).subsystems
    assert (subsystem_with_items(part, {"d"}).tags, names_with_a_cause([part])) == (tags, joined)


@pytest.mark.parametrize(
    ("before", "after", "tells"),
    [
        (vote("AB"), vote("AB", "6 %, beta_d: 1 %"), True),
        (vote("AB"), vote("AB", "4 %, beta_d: 9 %"), False),
        (vote("AB"), vote("ABC"), True),
        (vote("ABC"), vote("AB"), False),
    ],
)
def test_a_greater_beta_or_a_new_pair_of_a_shared_tag_concerns_others(function, before, after, tells):
    assert tells_others_of_a_cause(function(before), function(after)) is tells

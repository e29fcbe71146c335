"""Of a function's links, the one that tolerates the longest delay counts against the process safety time."""

import pytest

from tests.sections.functions.test_time_to_act import BUS


@pytest.mark.parametrize(("allowed", "codes"), [(4.9, ["message-rate"]), (5.1, [])])
def test_the_widest_window_of_two_links_counts(check, allowed, codes):
    """The response takes 1 s, the next message of each link 1 s, and two lost messages 2 s."""
    found = check(f"""
        devices: {{d: {{lambda_du: 1 FIT, response_time: 1 s}}}}
        links: {{L: {{{BUS}, connections: 1}}, M: {{{BUS.replace("window: 1", "window: 3")}, connections: 1}}}}
        functions:
          F: {{mode: continuous, target: SIL 1, process_safety_time: {allowed} s, links: [L, M],
              subsystems: [{{name: s, device: d}}]}}
    """)["functions"]["F"]
    assert [each["code"] for each in found["questions"]] == codes

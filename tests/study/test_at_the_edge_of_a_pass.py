"""The open points that test_between_readings.py leaves out, each in a study that only just passes with it open.

That study must pass for any value between the readings too, when the value is written into it as plain data.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from silcase.core.questions import Code
from tests.study import test_between_readings
from tests.study.open_points import LT, MODES, OPEN_POINTS, VALVE, YEARLY, fieldbus, function

HALVINGS = 9


@dataclass
class Edge:
    """LIMIT runs from `loose`, which passes, to `tight`, which passes only as the study is written."""

    text: str
    left_open: str
    stated: Callable[[float], str]
    loose: float
    tight: float
    file: Callable[[str], str] | None = None
    """For a point in a file that the study names: its text, into which DOUBT then goes."""

    def study(self, doubt, limit, folder):
        if self.file:
            (folder / self.text.partition("FILE ")[2].split()[0]).write_text(self.file(doubt), "utf-8")
        return (
            self.text.replace("ANSWER", "").replace("FILE ", "").replace("DOUBT", doubt).replace("LIMIT", repr(limit))
        )


def graph(back):
    moves = f"{{from: up, to: safe, rate: 1e-2 /h}}, {{from: safe, to: up, rate: {back} /h}}"
    moves += ", {from: up, to: down, rate: 1.5e-6 /h}"
    return f"mission: 20 years, markov: {{states: [up, safe, down], dangerous: down, transitions: [{moves}]}}"


def glm(on_demand):
    numbers = "".join(f'<float value="{each}"/>' for each in (on_demand, 1e-6, 0.1))
    return f"<GLM>{numbers}<system-mission-time/></GLM>"


def slow_diagnostics(share):
    """So many of the detected failures are found too late."""
    return f"lambda_du: {1 + 2000 * share!r} FIT, lambda_dd: {2000 * (1 - share)!r} FIT"


EDGES = {
    "maintenance": Edge(
        f"devices: {{d: {{{VALVE}}}}}\nequipment: {{XV-1: {{device: d}}}}\nfunctions:\n"
        "  X: {mode: low demand, target: LIMIT, subsystems: [{name: s, device: XV-1DOUBT}]}",
        "}]}\n  Y: {mode: low demand, subsystems: [{name: s, device: XV-1, test_duration: 72 h, mrt: 30 h",
        lambda share: f", test_duration: {1 + 71 * share:.4f} h, mrt: {30 * share:.4f} h",
        2e-2,
        5e-3,
    ),
    "uncertain-rate": Edge(
        function("low demand, route: 2H", "LIMIT", "device: d", d=f"lambda_du: DOUBT, {YEARLY}"),
        "{min: 0 FIT, max: 1000 FIT}",
        lambda share: f"{500 + 400 * share!r} FIT",
        5e-3,
        2.5e-3,
    ),
    "diagnostics": Edge(
        function("high demand", "LIMIT /h", "device: d, voting: 1oo2, beta: 10 %", d=f"DOUBT, {YEARLY}"),
        slow_diagnostics(0) + ", diagnostic_interval: 1 min",
        lambda share: slow_diagnostics(0.8 * share),
        5e-7,
        5e-8,
    ),
    "bypass": Edge(
        function("high demand", "LIMIT /h", "device: d, DOUBT", d="lambda_du: 10 FIT, mttr: 0 h, proof_test: 20 years"),
        "test_duration: 2 h",
        lambda share: f"}}, {{name: tests, pfh: {share / 20:.6f} /year",
        9e-6,
        1e-6,
    ),
    "restart": Edge(
        function("continuous", "LIMIT /h", graph("DOUBT")), "1e-2", lambda share: repr(1e-2 * 100**share), 2e-6, 1e-6
    ),
    "majority": Edge(
        function("continuous", "LIMIT /h", "DOUBT", d="lambda_d: 1e-4 /h"),
        "compared: [&c {device: d, test_cycle: 2 h, negation: 0 s}, *c, *c]",
        lambda share: f"pfh: {share * 3 * 2 * 1e-4**2 + 1e-12!r} /h",
        1e-7,
        1e-8,
    ),
    "credit": Edge(
        "hazards: {X: {tolerable_risk: LIMIT /year, threats: [{name: t, rate: 1e-3 /year, barriers: [{DOUBT}]}]}}",
        "name: alarm, pfd: 0.01",
        lambda share: f"name: operator, pfd: {0.01 + 0.09 * share!r}",
        2e-4,
        2e-5,
    ),
    "crc": Edge(
        "links: {X: {standard: EN 50159, target: SIL 4, network: closed, failure_rate: LIMIT /h, crc: 0x11021,"
        " length: 32 bit, max_ber: DOUBT, notes: measured}}",
        "1e-3",
        lambda share: repr(0.5 * 0.002 ** (1 - share)),
        1e-5,
        6e-4,
    ),
    # Some share of the link's critical failures outlasts the process safety time.
    "outage": Edge(
        "links: {L: {standard: EN 50159, network: closed, crc_bits: 48, failure_rate: 1e-4 /h, critical_share: 1e-2,"
        " outage: 5 s}}\nfunctions: {X: {mode: high demand, target: LIMIT /h, process_safety_time: 3 s, DOUBT}}",
        "links: L, subsystems: [{name: s, pfh: 1e-7 /h, response_time: 1 s}]",
        lambda share: f"subsystems: [{{name: s, pfh: {1e-7 + share * 1e-6!r} /h, response_time: 1 s}}]",
        5e-6,
        5e-7,
    ),
    "polynomial": Edge(
        fieldbus("crc: DOUBT, length: 16 bit, messages: LIMIT /h"),
        "CRC-8",
        lambda share: ("CRC-8/SMBUS", "CRC-8/MAXIM-DOW", "CRC-8/AUTOSAR", "CRC-8/SAE-J1850")[round(3 * share)],
        1e-6,
        0.65,
    ),
    "frame": Edge(
        fieldbus("protocol: FSoE, DOUBT, messages: LIMIT /h"),
        "length: 56 bit",
        lambda share: f"data_length: {1 + round(share)} bytes",
        1e-3,
        1,
    ),
    # The preset puts the 16 unsent bits last.
    "field-order": Edge(
        fieldbus("crc: 0x139b7, data_length: 4 bytes, DOUBT, messages: LIMIT /h").replace(
            "addressing: explicit", "addressing: implicit, misrouted: 0 /h"
        ),
        "sequence_bits: 8, address_bits: 16",
        lambda share: f"protocol: E2E P5, address_bits: {round(16 * share)}",
        1,
        6.9,
    ),
    # The barrier is written with its mean while the protection is failed: from λT/2 to a third more.
    "test-timing": Edge(
        f"devices: {{a: &v {{{VALVE}}}, b: *v}}\nfunctions:\n"
        "  first: {mode: low demand, subsystems: [{name: s, DOUBT}]}\n"
        "  last: {mode: high demand, subsystems: [{name: t, device: b}]}\n"
        "hazards: {X: {tolerable_risk: LIMIT /year, protection: {function: last},"
        " threats: [{name: cause, rate: 0.1 /year, barriers: [{function: first}]}]}}",
        "device: a",
        lambda share: f"pfd: {LT / 2 * (1 + share / 3)!r}",
        6e-6,
        4e-6,
    ),
    # Of the demands with nobody there, some share goes unnoticed. The others end the failure.
    "unnoticed-demand": Edge(
        f"devices: {{a: {{{VALVE}}}}}\n"
        "functions: {last: {mode: high demand, subsystems: [{name: s, device: a}]}}\n"
        "hazards: {X: {tolerable_risk: LIMIT /year, protection: {function: last},"
        " threats: [{name: cause, rate: 50 /year, DOUBT}]}}",
        "presence: 0.1",
        lambda share: (
            f"conditions: [{{name: seen, probability: {1 - 0.9 * share!r}}}], fatality: {0.1 / (1 - 0.9 * share):.12g}"
        ),
        1e-2,
        1e-3,
    ),
    # Some share of the second hazard's risk falls on the population.
    "population": Edge(
        "populations: {X: {tolerable_risk: LIMIT /year}}\nhazards:\n"
        "  A: {population: X, tolerable_risk: 1e-3 /year, threats: [{name: t, rate: 4e-5 /year}]}\n"
        "  B: {tolerable_risk: 1e-3 /year, threats: [{name: u, rate: 4e-5 /year DOUBT}",
        "}]",
        lambda share: f", presence: {max(share, 1e-3)}}}], population: X",
        2e-4,
        5e-5,
    ),
    "scale": Edge(
        "fmeca: {X: {thresholds: {middle: 1, high: LIMIT}, DOUBT}}",
        f"modes: [{MODES}]",
        lambda share: f"modes: [{MODES.replace(': 4', f': {4 + round(4 * share)}')}], scales: {{maximum: 10}}",
        900,
        100,
    ),
    "worksheet": Edge(
        "hazard_files: [FILE lopa.csv ]\nhazards: {X: {protection: {pfd: LIMIT}}}",
        "1e-6",
        lambda share: f"{1e-5 * 0.1**share:.3e}",
        5e-5,
        5e-4,
        lambda limit: (
            f"Tolerable frequency: {limit} /year\n"
            "Consequence,Initiating event,Frequency (/year),IPL 1 PFD\nX,overfill,0.1,0.1\n"
        ),
    ),
    "model-file": Edge(
        function("low demand", "LIMIT", "tree: t", "trees: {t: {file: FILE t.xml , mission_time: 1 year}}"),
        glm(0.05),
        lambda share: f'<float value="{0.05 * share + 1e-5!r}"/>',
        9e-2,
        1e-2,
        lambda law: (
            '<opsa-mef><define-fault-tree name="t"><define-gate name="g"><basic-event name="a"/></define-gate>'
            f'<define-basic-event name="a">{law}</define-basic-event></define-fault-tree></opsa-mef>'
        ),
    ),
    # A parity bit lets any two wrong bits pass. Of the 34 bits of the frame, stuffing makes up to 42.
    "bit-stuffing": Edge(
        fieldbus("DOUBT, messages: LIMIT /h"),
        "protocol: CAN, data_length: 1 byte",
        lambda share: f"crc: x + 1, length: {34 + round(8 * share)} bit, other_measures: {share + 1e-9:.3g}",
        1e-8,
        1,
    ),
}
WITH_NO_FIGURE = ("useful-life", "supply", "message-rate", "window")
"""On their worse reading nothing is known, so no limit is loose enough for a pass."""


def test_every_code_is_tried_between_its_readings():
    elsewhere = [*test_between_readings.OPEN, "shared-device", "demand-mode"]
    assert sorted([*EDGES, *WITH_NO_FIGURE, *elsewhere]) == sorted(Code)


@pytest.mark.parametrize("code", WITH_NO_FIGURE)
def test_no_margin_gives_a_pass_while_the_worse_reading_has_no_figure(check, code):
    @settings(max_examples=4)
    @given(st.integers(1, 12))
    def holds(decades):
        text = re.sub(r"SIL \d", "SIL 1", OPEN_POINTS[code].study()).replace("0.1 /h", f"1e-{decades} /h")
        text = re.sub(r"(pf[dh]: \d)e-(\d)", lambda old: f"{old[1]}e-{int(old[2]) + decades}", text)
        assert check(text.replace("1000 FIT", f"{1000 / decades**3} FIT"))["passed"] is None

    holds()


@pytest.mark.parametrize("code", EDGES)
def test_the_last_pass_before_a_question_holds_between_the_readings(check, tmp_path, code):
    edge = EDGES[code]
    study = partial(edge.study, folder=tmp_path)
    passing, asked = edge.loose, edge.tight
    result = check(study(edge.left_open, asked))
    item = {**result["functions"], **result["hazards"], **result["links"], **result["fmeca"], **result["populations"]}[
        "X"
    ]
    assert [question["code"] for question in item["questions"]] == [code]
    for _ in range(HALVINGS):
        middle = (passing * asked) ** 0.5
        passing, asked = (middle, asked) if check(study(edge.left_open, middle))["passed"] else (passing, middle)
    assert passing != edge.loose

    @settings(max_examples=6)
    @given(st.integers(0, 1000).map(lambda step: 1 - step / 1000))
    def holds(share):
        assert check(study(edge.stated(share), passing))["passed"] is True

    holds()

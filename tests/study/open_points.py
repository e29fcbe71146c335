"""For each code, a study that passes only on the favourable reading. All rates are illustrative."""

import math
from dataclasses import dataclass
from textwrap import dedent

LT = 8760e-6
"""λ·T of 1000 FIT and a year."""


@dataclass
class OpenPoint:
    """In the text, DOUBT stands where `favourable` or `settled` goes, and ANSWER where `accepted` may."""

    section: str
    text: str
    favourable: str
    settled: str | None
    """A way to state the point, with which the study passes."""
    worse: float | None
    """The figure on the worse reading, from the closed form beside it."""
    tolerance: float = 1e-3

    def study(self, doubt=None, answer=""):
        return dedent(self.text).replace("DOUBT", self.favourable if doubt is None else doubt).replace("ANSWER", answer)


def function(mode, target, subsystem, more="", **rates):
    devices = ", ".join(f"{name}: {{{keys}}}" for name, keys in rates.items())
    text = f"devices: {{{devices}}}\n" if devices else ""
    keys = f"ANSWER mode: {mode}, target: {target}, subsystems: [{{name: s, {subsystem}}}]"
    return f"{text}{more}\nfunctions: {{X: {{{keys}}}}}"


def fieldbus(keys):
    alone = "addressing: explicit, window: 1, storing_elements: 0, masquerading_devices: 0"
    return f"links: {{X: {{ANSWER target: SIL 1, {alone}, {keys}}}}}"


def tree(body):
    return f"trees: {{t: {{{body}}}}}"


YEARLY = "mttr: 0 h, proof_test: 1 year"
VALVE = f"lambda_du: 1000 FIT, {YEARLY}"
TWO_TRIPS = f"""
devices: {{{{a: &v {{{{{VALVE}}}}}, b: *v}}}}
functions:
  first: {{{{mode: low demand, subsystems: [{{{{name: s, device: a}}}}]}}}}
  last: {{{{mode: low demand, subsystems: [{{{{name: s, device: {{last}}}}}}]}}}}
hazards:
  X: {{{{ANSWER tolerable_risk: {{tolerable}} /year, protection: {{{{function: last}}}},
      threats: [{{{{name: t, rate: 0.1 /year, barriers: [{{{{function: first}}}}]}}}}]}}}}
"""
MODES = ", ".join(f"{{id: M{n}, failure: f, occurrence: 4, detection: 4, severity: 4}}" for n in range(5))

OPEN_POINTS = {
    "unit": OpenPoint(
        "functions", function("high demand", "SIL 2", "device: d", d="lambda_du: DOUBT"), "2e-6 FIT", "2e-15 /h", 2e-6
    ),
    "rates": OpenPoint(
        "functions",
        function("high demand", "SIL 3", "device: d", d="lambda_du: 90 FIT, lambda_d: 12000 FIT DOUBT"),
        ", dc: 99 %",
        "",
        12000e-9 * 0.01,
    ),
    # E[λ²] of a uniform rate on [0, 2m] is 4m²/3.
    "uncertain-rate": OpenPoint(
        "functions",
        function("low demand", "3e-5", "device: d, voting: 1oo2, beta: 0", d=f"lambda_du: {{DOUBT}}, {YEARLY}"),
        "min: 0 FIT, max: 2000 FIT",
        "min: 900 FIT, max: 1100 FIT",
        4 / 3 * LT**2 / 3,
    ),
    # The mean of 1 − exp(−λt) over 20 years is x/2 − x²/6 + x³/24 − …
    "mission": OpenPoint(
        "functions",
        function("low demand", "SIL 2", "tree: t", tree("gates: {g: {or: [a]}}, events: {a: {rate: 1000 FIT}} DOUBT")),
        "",
        ", mission_time: 2 years",
        20 * LT / 2 - (20 * LT) ** 2 / 6 + (20 * LT) ** 3 / 24,
    ),
    "switchover": OpenPoint(
        "functions",
        function(
            "high demand",
            "SIL 3",
            "device: d, voting: 1oo2D, beta: 0 DOUBT",
            d="lambda_du: 0.01 FIT, lambda_dd: 1e-5 /h, mttr: 8 h, proof_test: 1 year",
        ),
        "",
        ", switchover: 99.9 %",
        2 * 0.02 * 1e-5,
    ),
    # An undetected failure, and then any failure of the other channel: 2·(λDU·T/2)·λD, after Omeiri and others.
    "method": OpenPoint(
        "functions",
        function(
            "high demand, method: DOUBT",
            "SIL 4",
            "device: d, voting: 1oo2, beta: 0",
            d="lambda_du: 200 FIT, lambda_dd: 1e-5 /h, mttr: 8 h, proof_test: 1 year",
        ),
        "simplified",
        None,
        0.2 * LT * 1.02e-5,
        0.05,
    ),
    # The safe state takes half of the time.
    "restart": OpenPoint(
        "functions",
        function(
            "continuous",
            "SIL 2",
            "mission: 20 years, markov: {states: [up, safe, down], dangerous: down, transitions: ["
            "{from: up, to: safe, rate: 1e-2 /h}, {from: safe, to: up, rate: 1e-2 /h},"
            "{from: up, to: down, rate: 1.5e-6 /h}]}",
        ),
        "",
        None,
        1.5e-6,
    ),
    "unused-event": OpenPoint(
        "functions",
        function(
            "low demand", "SIL 2", "tree: t", tree("gates: {g: {or: [a]}}, events: {a: {probability: 1e-3} DOUBT}")
        ),
        ", b: {probability: 0.1}",
        "",
        1 - 0.999 * 0.9,
    ),
    "common-cause": OpenPoint(
        "functions",
        function(
            "low demand",
            "SIL 4",
            "tree: t",
            tree("gates: {g: {and: [a, b]}}, events: {a: {device: d}, b: {device: d}} DOUBT"),
            d=VALVE,
        ),
        "",
        ", common_causes: {c: {members: [a, b], beta: 1 %}}",
        0.1 * LT / 2 + (0.9 * LT) ** 2 / 3,
        0.01,
    ),
    # One valve is one layer.
    "shared-device": OpenPoint(
        "hazards", TWO_TRIPS.format(last="DOUBT", tolerable="1e-5"), "a", "b", 0.1 * LT / 2, 0.01
    ),
    # Each of three pairs fails at 2·λ²·t.
    "majority": OpenPoint(
        "functions",
        function(
            "continuous",
            "SIL 4",
            "compared: [&c {device: d, test_cycle: 2 h, negation: 0 s}, *c, *c]",
            d="lambda_d: 1e-4 /h",
        ),
        "",
        None,
        3 * 2 * 1e-4**2,
    ),
    # Both are at their worst just before the test, which adds a third.
    "test-timing": OpenPoint(
        "hazards",
        f"""
        devices: {{a: &v {{{VALVE}}}, b: *v}}
        functions:
          first: {{mode: low demand, subsystems: [{{name: s, device: a}}]}}
          last: {{mode: high demand, subsystems: [{{name: s, device: b}}]}}
        hazards:
          X: {{ANSWER tolerable_risk: 4.5e-6 /year, protection: {{function: last}},
              threats: [{{name: t, rate: 0.1 /year, barriers: [{{function: first}}]}}]}}
        """,
        "",
        None,
        (1 - math.exp(-0.1)) * LT**2 / 2 * 4 / 3,
        0.06,
    ),
    # With no renewal, the protection stays failed until a demand meets a person.
    "unnoticed-demand": OpenPoint(
        "hazards",
        """
        functions: {last: {mode: high demand, subsystems: [{name: s, pfh: 1e-8 /h}]}}
        hazards:
          X: {ANSWER tolerable_risk: 5e-5 /year, protection: {function: last}, threats: [{name: t, rate: 1 /h, DOUBT}]}
        """,
        "presence: 0.1",
        None,
        8760e-8,
    ),
    "useful-life": OpenPoint(
        "functions",
        function("low demand", "SIL 2", "device: d", d=f"{VALVE}, useful_life: 10 years, mission: DOUBT"),
        "15 years",
        "10 years",
        None,
    ),
    # One cause fails both channels at β·λDD, and they are then not known to trip in time.
    "diagnostics": OpenPoint(
        "functions",
        function(
            "high demand",
            "SIL 3 DOUBT",
            "device: d, voting: 1oo2, beta: 10 %, beta_d: 10 %",
            d=f"lambda_du: 1 FIT, lambda_dd: 2000 FIT, diagnostic_interval: 1 min, response_time: 1 s, {YEARLY}",
        ),
        "",
        ", process_safety_time: 2 min",
        0.1 * 2001e-9,
    ),
    "maintenance": OpenPoint(
        "functions",
        f"""
        devices: {{d: {{{VALVE}}}}}
        equipment: {{XV-1: {{device: d}}}}
        functions:
          X: {{ANSWER mode: low demand, target: SIL 2, subsystems: [{{name: s, device: XV-1}}]}}
          Y: {{mode: low demand, subsystems: [{{name: s, device: XV-1 DOUBT}}]}}
        """,
        ", test_duration: 72 h",
        "",
        LT / 2 + 72 / 8760,
    ),
    "supply": OpenPoint(
        "functions",
        function("low demand", "SIL 2, requirements: {to_trip: energise}", "pfd: 2e-3}, {name: power, DOUBT pfd: 1e-4"),
        "",
        "role: support,",
        None,
    ),
    "message-rate": OpenPoint(
        "functions",
        function(
            "high demand",
            "SIL 1, process_safety_time: 200 ms, links: [L]",
            "pfh: 1e-7 /h, response_time: 100 ms",
            "links: {L: {crc: 0x107, length: 16 bit, addressing: explicit, storing_elements: 0,"
            " masquerading_devices: 0, window: 1, other_measures: 1e-12, messages: DOUBT}}",
        ),
        "9 /s",
        "11 /s",
        None,
    ),
    "outage": OpenPoint(
        "functions",
        function(
            "high demand",
            "SIL 3, process_safety_time: 3 s, links: [L]",
            "pfh: 1e-8 /h, response_time: 1 s",
            "links: {L: {standard: EN 50159, network: closed, crc_bits: 48, failure_rate: 1e-4 /h,"
            " critical_share: 1e-2, outage: DOUBT}}",
        ),
        "2.1 s",
        "1.9 s",
        1e-8 + 1e-4 * 1e-2,
    ),
    "bypass": OpenPoint(
        "functions",
        function("high demand", "SIL 1", "device: d", d=f"{VALVE} DOUBT"),
        ", test_duration: 2 h",
        "",
        1e-6 + 1 / 8760,
        0.1,
    ),
    "credit": OpenPoint(
        "hazards",
        """
        devices: {d: {lambda_du: 10 FIT, mttr: 8 h, proof_test: 1 year, sc: DOUBT}}
        trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: d}}}}
        hazards: {X: {ANSWER threats: [{name: cause, rate: 0.05 /year, barriers: [{tree: t}]}]}}
        """,
        "1",
        "3",
        0.05 * 1e-2,
    ),
    "crc": OpenPoint(
        "links",
        "links: {X: {ANSWER standard: EN 50159, target: SIL 4, network: closed, failure_rate: 5e-4 /h, DOUBT}}",
        "crc_bits: 16",
        "crc: 0x15d6dcb, length: 64 bit, max_ber: 0.5",
        None,
    ),
    "polynomial": OpenPoint("links", fieldbus("crc: CRC-8, length: 16 bit, messages: 0.65 /h"), "", None, None),
    # 56 bits are on the wire, and 40 more enter the CRC.
    "frame": OpenPoint(
        "links", fieldbus("protocol: FSoE, crc: CRC-16/FSOE, length: 56 bit, messages: 1 /h"), "", None, None
    ),
    # A parity bit over 40 bits, 16 of them unsent.
    "field-order": OpenPoint(
        "links",
        fieldbus(
            "crc: x + 1, data_length: 23 bit, sequencing: implicit, sequence_bits: 16, address_bits: 0,"
            " other_measures: 1e-6, messages: DOUBT"
        ).replace("addressing: explicit", "addressing: implicit, misrouted: 0 /h"),
        "1.8 /h",
        "1.5 /h",
        1.8e-6 * ((1 + 0.98**40) / 2 - 0.99**40) / 0.99**16,
    ),
    "window": OpenPoint(
        "links",
        fieldbus("crc: 0x15d6dcb, data_length: 1 byte, messages: 0.1 /h").replace(
            "window: 1", "sequencing: implicit, sequence_bits: 24, address_bits: 8, window: DOUBT"
        ),
        "2",
        "1",
        None,
    ),
    "bit-stuffing": OpenPoint("links", fieldbus("protocol: CAN, data_length: 1 byte, messages: 1 /h"), "", None, None),
    "occupancy": OpenPoint(
        "hazards",
        """
        hazards:
          X: {ANSWER societal: {people: 10, frequency: 1e-5 /year},
              threats: [{name: t, rate: 5e-5 /year, presence: 0.1, people: 10 DOUBT}]}
        """,
        "",
        ", occupancy: 15 %",
        5e-5,
    ),
    "population": OpenPoint(
        "populations",
        """
        populations: {X: {ANSWER exposed: staff}, others: {exposed: staff, tolerable_risk: 2e-4 /year}}
        hazards:
          fire: {population: [X, others], threats: [{name: t, rate: 8e-5 /year}]}
          burst: {DOUBT exposed: staff, threats: [{name: t, rate: 7e-5 /year}]}
        """,
        "",
        "population: others,",
        8e-5 + 7e-5,
    ),
    "frequent-threat": OpenPoint(
        "hazards",
        "hazards: {X: {ANSWER model: probability, protection: {pfd: 5e-4},"
        " threats: [{name: t, rate: 50 /year, barriers: [{name: b, pfd: 0.01}]}]}}",
        "",
        None,
        50 * 0.01 * 5e-4,
    ),
    "scale": OpenPoint(
        "fmeca", f"fmeca: {{X: {{ANSWER modes: [{MODES}] DOUBT}}}}", "", ", scales: {maximum: 10}", 8**3
    ),
    # The PFH of one channel is λDU.
    "demand-mode": OpenPoint(
        "functions",
        function(
            "low demand",
            "SIL 3",
            "device: d",
            "hazards: {h: {tolerable_risk: 0.1 /year, threats: [{name: t, rate: DOUBT, barriers: [{function: X}]}]}}",
            d="lambda_du: 150 FIT, mttr: 8 h, proof_test: 1 year",
        ),
        "5 /year",
        "1 /year",
        1.5e-7,
    ),
}

"""A CRC in the report and on the terminal."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from silcase.core.blocks import (
    Block,
    Cell,
    Document,
    Facts,
    Figure,
    Items,
    Paragraph,
    Section,
    Table,
    Working,
    number,
    upper_bound,
)
from silcase.core.units import format_number, format_percent
from silcase.methods.crc.bursts import longest_burst
from silcase.methods.crc.catalogue import entry_of, name_of
from silcase.methods.crc.check import Check, Composite, polynomials_of
from silcase.methods.crc.results import CrcAnalysis, LengthResult
from silcase.methods.links.stuffing import is_stuffed
from silcase.sections.links.crc.by_hand import residual_terms
from silcase.sections.links.crc.figures import distance_steps, length_map, residual_curves, worst_by_length

if TYPE_CHECKING:
    from silcase.methods.crc.profile import DistanceProfile

STUFFING_NOTE = "on CAN, bit stuffing can cut the Hamming distance to 2, and these figures do not cover that"
_MOST_ON_TERMINAL = 16


def crc_title(check: Check) -> str:
    if isinstance(check, Composite):
        return f"Check of {check}"
    name = name_of(check)
    return f"CRC {check}" + (f" ({name})" if name else "")


def crc_warnings(check: Check, doubts: Iterable[str]) -> list[str]:
    return [*filter(None, doubts), *([STUFFING_NOTE] if is_stuffed(check) else [])]


def lengths_text(lengths: Sequence[int]) -> str:
    if len(lengths) <= 4:
        return ", ".join(map(str, lengths)) + " bits"
    return f"{len(lengths)} lengths from {lengths[0]} to {lengths[-1]} bits"


def _polynomial_facts(check: Check) -> list[tuple[str, Cell]]:
    facts: list[tuple[str, Cell]] = []
    for place, polynomial in enumerate(polynomials_of(check)):
        entry, top = entry_of(polynomial), polynomial.width - 1
        expression = f"{polynomial.expression.replace('+', ' + ')} ({polynomial.width} bits)"
        facts += [("Also" if place else "Polynomial", expression), ("Listed in", entry.source if entry else "")]
        if not place and isinstance(check, Composite) and check.is_truncated:
            kept = f"x^{top} to x^{top + 1 - check.keep} of the remainder. A reflected CRC holds them in its low bits."
            facts.append(("Check bits kept", kept))
    if isinstance(check, Composite) and check.also and check.reflected is None:
        facts.append(("Bit order", "the same in each CRC. The figures do not hold if only some are reflected."))
    return facts


def _properness(result: LengthResult) -> str:
    if result.drop is None:
        return "not assessed"
    return "yes" if result.proper else f"no, it falls by {format_percent(result.drop)}"


def _distance(result: LengthResult) -> Cell:
    return number(result.hamming_distance) if result.weights else f"at least {result.hamming_distance}"


def _range_facts(analysis: CrcAnalysis) -> list[tuple[str, Cell]]:
    if len(analysis.lengths) == 1:
        return []
    evaluated = [result.length for result in analysis.evaluated]
    improper = [result.length for result in analysis.evaluated if result.proper is False]
    rest = "; the bound covers the rest too" * (len(evaluated) < len(analysis.lengths))
    at_least = "" if analysis.exact else "at least "
    drops = [f"{at_least}{distance} from {length} bits" for length, distance in analysis.distance_drops]
    return [
        ("Evaluated", ", ".join(map(str, evaluated)) + rest),
        ("Hamming distance", ", ".join(drops)),
        ("Improper among those evaluated", ", ".join(map(str, improper)) or "none" if analysis.exact else ""),
    ]


def _length_table(analysis: CrcAnalysis) -> Table:
    rows = [
        [
            number(each.length),
            _distance(each),
            number(each.worst.probability, digits=4),
            number(each.worst.p),
            number(each.grid_worst, digits=4),
            _properness(each),
        ]
        for each in analysis.evaluated
    ]
    return Table("By length", ["Bits", "Distance", "Worst", "At p", "On the grid", "Proper"], rows, "CRC by length")


def crc_summary(analysis: CrcAnalysis) -> list[Block]:
    check, worst, result = analysis.check, analysis.worst, analysis.at_worst_length
    at = f" at {worst.length} bits" * (len(analysis.lengths) > 1)
    facts: list[tuple[str, Cell]] = [
        *_polynomial_facts(check),
        ("Length with the CRC", lengths_text(analysis.lengths)),
        *_range_facts(analysis),
        (
            "Worst residual error" + ", at most" * (not analysis.exact),
            f"{format_number(worst.probability, 4)} at p = {format_number(worst.p, 4)}{at}",
        ),
        (f"Proven bound for p ≤ {format_number(analysis.max_ber)}", upper_bound(worst.bound)),
        (f"Worst on the standard's grid{at}", number(result.grid_worst, digits=4)),
        (f"At p = {format_number(analysis.max_ber)}{at}", number(result.at_max_ber, digits=4)),
        ("Edition 2 approximation (not used)", number(result.approximation, digits=4)),
        (f"2^-{check.width}", number(2.0**-check.width, digits=4)),
        (f"Hamming distance{at}", _distance(result)),
        ("Detects every burst of up to", f"{longest_burst(check, analysis.lengths[-1])} bits"),
        (f"Proper{at}", _properness(result)),
    ]
    weights = [[number(k), number(result.weights[k]), number(share)] for k, share in result.undetected_shares.items()]
    return [
        Paragraph(
            "" if analysis.exact else f"These are upper bounds, not exact figures: {analysis.reason}.", "caution"
        ),
        Facts(facts),
        Table(f"Undetected error patterns{at}", ["Wrong bits", "Patterns", "Share that pass"], weights, "CRC weights"),
        *([_length_table(analysis)] if 1 < len(analysis.evaluated) <= _MOST_ON_TERMINAL else []),
    ]


def crc_details(analysis: CrcAnalysis) -> list[Block]:
    grid = [[number(p, digits=4), number(probability, digits=4)] for p, probability in analysis.at_worst_length.grid]
    what = "Residual error" if analysis.exact else "Upper bound on the residual error"
    blocks: list[Block] = [
        Working("The first terms of the worst residual error", residual_terms(analysis)),
        Figure(f"{what} R(p) = Σ Aᵢ·pⁱ·(1−p)ⁿ⁻ⁱ against the bit error rate p", partial(residual_curves, analysis)),
        Table(
            f"The standard's grid at {analysis.worst.length} bits",
            ["Bit error rate", "Residual error"],
            grid,
            "CRC grid",
        ),
    ]
    if len(analysis.evaluated) > 1:
        blocks.append(Figure(f"{what} at its worst, by length", partial(worst_by_length, analysis)))
    if len(analysis.evaluated) > 2:
        caption = f"{what} by length and bit error rate, interpolated between the lengths evaluated"
        blocks.append(Figure(caption, partial(length_map, analysis)))
    return blocks + ([_length_table(analysis)] if len(analysis.evaluated) > _MOST_ON_TERMINAL else [])


def crc_document(analysis: CrcAnalysis, warnings: Sequence[str]) -> Document:
    details = Section("Curves", crc_details(analysis), ("curves",))
    return Document(
        crc_title(analysis.check), [*crc_summary(analysis), Items("Warnings", warnings, "caution")], [details]
    )


def curve_table(analysis: CrcAnalysis) -> Table:
    exact = str(analysis.exact).lower()
    rows = [[*map(number, (each.length, p, value)), exact] for each in analysis.evaluated for p, value in each.curve]
    return Table("", ["length", "bit_error_rate", "residual_probability", "exact"], rows)


def profile_document(profile: "DistanceProfile", warnings: Sequence[str]) -> Document:
    polynomial, longest = profile.polynomial, {**profile.at_least, **profile.max_data_bits}
    rows: list[list[Cell]] = [
        [number(distance), number(bits), number(bits + polynomial.width), "or more" * (distance in profile.at_least)]
        for distance, bits in sorted(longest.items())
    ]
    front: list[Block] = [
        Facts(_polynomial_facts(polynomial)),
        Table("The longest word that keeps each Hamming distance", ["Distance", "Data bits", "With the CRC", ""], rows),
        Paragraph("" if rows else "No data word has a Hamming distance of 3 or more."),
        Items("Warnings", warnings, "caution"),
    ]
    steps = (
        [Figure("Hamming distance by the length of the data word", partial(distance_steps, longest))] if rows else []
    )
    return Document(crc_title(polynomial), front, [Section("Profile", steps, ("profile",))])

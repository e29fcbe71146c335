"""A CRC in the report and on the terminal."""

from collections.abc import Sequence

from silcase.crc.catalogue import name_of
from silcase.crc.polynomial import Polynomial
from silcase.crc.results import CrcAnalysis, LengthResult
from silcase.report.blocks import Block, Cell, Document, Facts, Figure, Section, Table, number, upper_bound
from silcase.units import format_number, format_percent


def crc_title(polynomial: Polynomial) -> str:
    name = name_of(polynomial)
    return f"CRC {polynomial}" + (f" ({name})" if name else "")


def lengths_text(lengths: Sequence[int]) -> str:
    if len(lengths) <= 4:
        return ", ".join(map(str, lengths)) + " bits"
    return f"{len(lengths)} lengths from {lengths[0]} to {lengths[-1]} bits"


def _properness(result: LengthResult) -> str:
    return "yes" if result.proper else f"no, it falls by {format_percent(result.drop)}"


def crc_summary(analysis: CrcAnalysis) -> list[Block]:
    polynomial, worst, result = analysis.polynomial, analysis.worst, analysis.at_worst_length
    at = f" at {worst.length} bits" * (len(analysis.evaluated) > 1)
    facts: list[tuple[str, Cell]] = [
        ("Polynomial", f"{polynomial.expression}, {polynomial.width} bits"),
        ("Length with the CRC", lengths_text([each.length for each in analysis.evaluated])),
        ("Worst residual error", f"{format_number(worst.probability, 4)} at p = {format_number(worst.p, 4)}{at}"),
        (f"Proven bound for p ≤ {format_number(analysis.max_ber)}", upper_bound(worst.bound)),
        (f"Worst on the standard's grid{at}", number(result.grid_worst, digits=4)),
        (f"At p = {format_number(analysis.max_ber)}{at}", number(result.at_max_ber, digits=4)),
        ("Edition 2 approximation (not used)", number(result.approximation, digits=4)),
        (f"2^-{polynomial.width}", number(2.0**-polynomial.width, digits=4)),
        (f"Hamming distance{at}", number(result.hamming_distance)),
        (f"Proper{at}", _properness(result)),
    ]
    weights = [[number(weight), number(count)] for weight, count in result.weights.items()]
    by_length = [
        [
            number(each.length),
            number(each.hamming_distance),
            number(each.worst.probability, digits=4),
            number(each.worst.p),
            number(each.grid_worst, digits=4),
            _properness(each),
        ]
        for each in analysis.evaluated
        if at
    ]
    return [
        Facts(facts),
        Table(f"Undetected error patterns{at}", ["Wrong bits", "Patterns"], weights),
        Table("By length", ["Bits", "Distance", "Worst", "At p", "On the grid", "Proper"], by_length),
    ]


def crc_details(analysis: CrcAnalysis) -> list[Block]:
    def draw() -> str:
        from silcase.report.figures.crc import residual_curve

        return residual_curve(analysis)

    grid = [[number(p, digits=4), number(probability, digits=4)] for p, probability in analysis.at_worst_length.grid]
    return [
        Figure(
            f"Residual error R(p) = Σ Aᵢ·pⁱ·(1−p)ⁿ⁻ⁱ against the bit error rate p, at {analysis.worst.length} bits",
            draw,
        ),
        Table("The standard's grid", ["Bit error rate", "Residual error"], grid),
    ]


def crc_document(analysis: CrcAnalysis) -> Document:
    details = Section("Curves", crc_details(analysis), ("curves",))
    return Document(crc_title(analysis.polynomial), crc_summary(analysis), [details])

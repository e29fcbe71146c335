"""`silcase crc`"""

from typing import Annotated

import typer

from silcase.cli.options import AsJson, NoCache, ReportPath, option, print_json, progress_bar, tell
from silcase.crc.limits import check_length, check_max_ber
from silcase.crc.notation import Notation, parse_polynomial
from silcase.crc.polynomial import Polynomial
from silcase.errors import invalid
from silcase.units import parse_bits, parse_fraction


def _lengths(polynomial: Polynomial, length: str | None, data_length: str | None) -> list[int]:
    if (length is None) == (data_length is None):
        raise invalid("give one of --length and --data-length", "--length counts the CRC's bits too, --data-length not")
    extra = 0 if length is not None else polynomial.width
    with option("--length" if length is not None else "--data-length"):
        lengths = [parse_bits(part, unit_needed=False) + extra for part in (length or data_length or "").split(",")]
        for bits in lengths:
            check_length(polynomial, bits)
    return sorted(set(lengths))


def crc(
    poly: Annotated[str, typer.Argument(metavar="POLY", help="A catalogue name, an expression, or hex.")],
    length: Annotated[str | None, typer.Option(metavar="N", help="Bits with the CRC: one length, or 64,128.")] = None,
    data_length: Annotated[str | None, typer.Option(metavar="N", help="The same, without the CRC.")] = None,
    notation: Annotated[Notation | None, typer.Option(case_sensitive=False, help="How hex is written.")] = None,
    width: Annotated[int | None, typer.Option(metavar="R", help="Number of check bits.")] = None,
    max_ber: Annotated[str, typer.Option(metavar="P", help="Highest bit error rate.")] = "1e-2",
    as_json: AsJson = False,
    report: ReportPath = None,
    no_cache: NoCache = False,
) -> None:
    """Compute the exact residual error probability of a CRC."""
    from silcase.crc.analysis import analyse
    from silcase.report.output import check_report_path

    polynomial = parse_polynomial(poly, notation, width)
    lengths = _lengths(polynomial, length, data_length)
    with option("--max-ber"):
        check_max_ber(highest := parse_fraction(max_ber))
    if report:
        check_report_path(report)
    with progress_bar() as progress:
        analysis = analyse(polynomial, lengths, highest, cache=not no_cache, progress=progress)
    if report:
        from silcase.report.output import write_document
        from silcase.report.sections.crc import crc_document

        write_document(crc_document(analysis), report)
        tell(f"Report written to {report}")
    if as_json:
        from silcase.report.json_crc import crc_json

        print_json(crc_json(analysis))
    else:
        from silcase.report.sections.crc import crc_summary, crc_title
        from silcase.report.terminal import print_blocks

        print_blocks(crc_title(analysis.polynomial), crc_summary(analysis))

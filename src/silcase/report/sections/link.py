"""A link in the report."""

from collections.abc import Mapping

from silcase.assessment.links import LinkResult
from silcase.links.fieldbus import TERMS
from silcase.report.blocks import Block, Cell, Facts, Items, Reference, Section, Table, Working, number, verdict
from silcase.report.sections.about import about_facts, heading
from silcase.report.sections.crc import crc_details, crc_summary, crc_title, lengths_text
from silcase.sil import sil_name


def _largest_term(result: LinkResult) -> str:
    return TERMS[max(result.rates.terms, key=lambda term: result.rates.terms[term] or 0)]


def link_table(results: Mapping[str, LinkResult]) -> Table:
    rows: list[list[Cell]] = [
        [
            Reference(name, ("links", name)),
            verdict(result.passed) if result.link.target_sil else "",
            sil_name(result.link.target_sil) if result.link.target_sil else "",
            sil_name(result.sil),
            number(result.rate, "/h"),
            _largest_term(result),
            number(result.rates.residual_probability),
            f"{result.crc.polynomial} at {lengths_text(result.link.model.code.lengths)}",
        ]
        for name, result in results.items()
    ]
    return Table("Links", ["Link", "Verdict", "Target", "Allows", "Errors", "Mostly", "Residual", "CRC"], rows)


def link_section(name: str, result: LinkResult) -> Section:
    link = result.link
    facts: list[tuple[str, Cell]] = [
        ("Method", "after IEC 61784-3 edition 4, as given by Rogov and Rogova"),
        ("Residual error rate", number(result.rate, "/h")),
        ("Level under the 1 % rule", sil_name(result.sil)),
    ]
    blocks: list[Block] = [
        Facts([*facts, *about_facts(link.about).rows]),
        Items("Why it fails", result.shortfalls, "bad"),
        Items("Advice", [advice.text for advice in result.advice]),
        Items("Warnings", result.warnings, "caution"),
        Items("Not assessed", result.not_assessed, "caution"),
        Working("Working", result.rates.steps),
        Section(crc_title(result.crc.polynomial), [*crc_summary(result.crc), *crc_details(result.crc)]),
        Items("Assumptions", result.rates.assumptions),
    ]
    return Section(
        heading("Link", name, link.about), blocks, ("links", name), verdict(result.passed) if link.target_sil else None
    )

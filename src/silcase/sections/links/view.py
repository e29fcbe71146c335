"""A link in the report."""

from collections.abc import Mapping
from typing import Any

from silcase.core.blocks import (
    Block,
    Cell,
    Facts,
    Items,
    Reference,
    Section,
    Table,
    Working,
    number,
    partial_sum,
    upper_bound,
    verdict,
)
from silcase.core.sil import sil_name
from silcase.methods.crc.lengths import lengthened
from silcase.methods.links.fieldbus import TERMS, Fieldbus, FieldbusRates
from silcase.methods.links.protocols import Protocol
from silcase.methods.links.railway import Transmission, TransmissionRates
from silcase.sections.links.crc.data import crc_json
from silcase.sections.links.crc.view import crc_details, crc_summary, crc_title, lengths_text
from silcase.sections.links.result import LinkResult
from silcase.sections.views import about_facts, advice_data, against, findings, heading, questions_data


def _per_detected(result: LinkResult) -> float | None:
    return result.rates.undetected_per_detected if isinstance(result.rates, FieldbusRates) else None


def _protocol(result: LinkResult) -> Protocol | None:
    return result.link.model.protocol if isinstance(result.link.model, Fieldbus) else None


def _protocol_data(protocol: Protocol) -> dict[str, Any]:
    return {"name": protocol.name, "source": protocol.source, "left_out": list(protocol.left_out)}


def protocol_notes(results: Mapping[str, LinkResult]) -> list[Block]:
    """Each named protocol once, with its source and what its preset leaves out."""
    protocols = dict.fromkeys(filter(None, map(_protocol, results.values())))
    return [Items(f"The preset {each.name}, after {each.source}", each.left_out) for each in protocols]


def _code(result: LinkResult) -> str:
    if result.crc:
        return f"{result.crc.check} at {lengths_text(result.crc.lengths)}"
    return f"{result.link.model.crc_bits} bits" if isinstance(result.link.model, Transmission) else ""


def link_table(results: Mapping[str, LinkResult]) -> Table:
    rows: list[list[Cell]] = [
        [
            Reference(name, ("links", name)),
            verdict(result.passed) if result.link.target_sil else "",
            sil_name(result.link.target_sil) if result.link.target_sil else "",
            sil_name(result.sil),
            number(result.rate, "/h"),
            result.largest_term,
            number(result.rates.dangerous_probability) if isinstance(result.rates, TransmissionRates) else "",
            number(result.rates.residual_probability),
            _code(result),
        ]
        for name, result in results.items()
    ]
    headers = ["Link", "Verdict", "Target", "Allows", "Errors", "Mostly", "Dangerous state", "Residual", "CRC"]
    return Table("Links", headers, rows)


def replacement_table(name: str, results: Mapping[str, LinkResult]) -> Table:
    """A link beside the one that it replaces."""
    if (old := results[name].link.replaces) is None:
        return Table("", [], [])
    columns: list[list[Cell]] = [["Failure rate /h", "MTBF h", "Undetected failures /h", "Dangerous state", "Allows"]]
    for result in (results[old], results[name]):
        rates = result.rates if isinstance(result.rates, TransmissionRates) else None
        figures: list[float | None] = [None, None, result.rate, None]
        if rates:
            figures = [rates.failure_rate, rates.mtbf, result.rate, rates.dangerous_probability]
        columns.append([*(number(figure) for figure in figures), sil_name(result.sil)])
    rows = [row for row in zip(*columns, strict=True) if any(row[1:])]
    return Table(f"Link {name} beside {old}, which it replaces", ["", old, name], rows, "Replacements")


def _equipment_table(result: LinkResult) -> Table:
    chain = result.link.model.equipment if isinstance(result.link.model, Transmission) else ()
    rows: list[list[Cell]] = [
        [
            item.name,
            number(item.count),
            number(item.mtbf, digits=5),
            number(item.failure_rate, digits=5),
            item.remarks,
        ]
        for item in chain
    ]
    return Table("Equipment in series", ["Equipment", "Count", "MTBF h", "λ /h", "Remarks"], rows)


def _layout_table(result: LinkResult) -> Table:
    rows: list[list[Cell]] = []
    if isinstance(model := result.link.model, Fieldbus) and model.layouts:
        layout, lengths = model.layouts[0], model.code.lengths
        data = lengthened(lengths, -layout.header_bits - model.code.check.width)
        rows = [[name, str(bits), "yes" if sent else "no"] for name, bits, sent in layout.before + layout.after]
        sizes = " to ".join(map(str, dict.fromkeys((max(data[0], 0), max(data[-1], 0)))))
        rows.insert(len(layout.before), ["data", sizes, "yes"])
    return Table("What enters the CRC, in order", ["Field", "Bits", "Sent"], rows, "Link fields")


def _input_table(result: LinkResult) -> Table:
    """What each symbol of the working stands for."""
    model, bound = result.link.model, upper_bound(result.crc.worst.bound) if result.crc else ""
    rows: list[list[Cell]] = [["R", "proven bound on the CRC's residual error probability", bound]]
    if isinstance(model, Fieldbus):
        rows[0][2] = upper_bound(result.rates.residual_probability)
        ratio, implicit = _per_detected(result), "implicit" in (model.sequencing, model.addressing)
        rows += [
            ["ν", "messages", number(model.messages, "/h", 5)],
            ["ν_D", "detected errors above which the receiver trips", number(model.detected_errors, "/h", 5)],
            ["Q", "proven bound on the undetected errors for each detected one", upper_bound(ratio) if ratio else ""],
            ["CRCs", "CRCs in one message", number(model.crcs) if model.crcs > 1 else ""],
            ["RP", "share of errors that other measures miss", number(model.other_measures, digits=5)],
            ["r", "bits of the CRC", number(model.code.check.width)],
            ["b", "bits of an unsent field that the CRC tells apart", number(model.implicit_bits) if implicit else ""],
            ["LT", f"bits of the sequence number ({model.sequencing})", number(model.sequence_bits)],
            ["w", "sequence numbers accepted", number(model.window)],
            ["stores", "elements that store messages", number(model.storing_elements)],
            ["R_T", "stale messages from each", number(model.stale_rate if model.storing_elements else None, "/h", 5)],
            ["LA", f"bits of the address ({model.addressing or 'taken as explicit'})", number(model.address_bits)],
            ["R_A", "misrouted messages", number(model.misrouted, "/h", 5)],
            ["devices", "other devices on the link", number(model.masquerading_devices)],
            [
                "R_M",
                "masquerades by each",
                number(model.masquerade_rate, "/h", 5) if model.masquerading_devices else "",
            ],
            ["m", "connections", number(model.connections)],
        ]
    else:
        rows += [
            ["r", "bits of the CRC", number(model.crc_bits)],
            ["outage", "duration of a failure", number(model.outage, "h", 5)],
            ["share", "share of failures that are critical", number(model.critical_share, digits=5)],
        ]
    return Table("Inputs", ["Symbol", "Meaning", "Value"], [row for row in rows if row[2] != ""], "Link inputs")


def link_section(name: str, results: Mapping[str, LinkResult]) -> Section:
    result = results[name]
    link, crc = result.link, result.crc
    railway = isinstance(result.rates, TransmissionRates)
    facts: list[tuple[str, Cell]] = [
        ("Method", "after EN 50159" if railway else "after IEC 61784-3 edition 4, as given by Rogov and Rogova"),
        ("Protocol", protocol.name if (protocol := _protocol(result)) else ""),
        ("Residual error rate", number(result.rate, "/h")),
        (f"Level {result.rule}", sil_name(result.sil)),
    ]
    blocks: list[Block] = [
        Facts([*facts, *about_facts(link.about).rows]),
        *findings(result),
        *protocol_notes({name: result}),
        _layout_table(result),
        _equipment_table(result),
        _input_table(result),
        Working("Working", result.rates.steps),
        replacement_table(name, results),
        Items("Assumptions", result.rates.assumptions),
        *([Section(crc_title(crc.check), [*crc_summary(crc), *crc_details(crc)])] if crc else []),
    ]
    badge = verdict(result.passed) if link.target_sil else None
    return Section(heading("Link", name, link.about), blocks, ("links", name), badge)


def link_row(result: LinkResult) -> list[Cell]:
    target, complete = result.link.target_sil, not result.not_assessed
    figures: list[Cell] = [partial_sum(result.rate, "/h", complete), "", ""]
    if target:
        figures = against(result.rate, result.edges[target - 1], "/h", complete)
    cause = f"{term} errors" if (term := result.largest_term) else "equipment failures"
    return [sil_name(target) if target else "none", sil_name(result.sil), "errors", *figures, cause]


def link_data(result: LinkResult) -> dict[str, Any]:
    rates = result.rates
    railway = ("failure_rate", "mtbf", "dangerous_probability")
    return {
        "rate": result.rate,
        "sil": result.sil,
        "target_sil": result.link.target_sil,
        "passed": result.passed,
        "questions": questions_data(result.questions),
        **advice_data(result.advice),
        "residual_probability": result.rates.residual_probability,
        "undetected_per_detected": _per_detected(result),
        "protocol": _protocol_data(protocol) if (protocol := _protocol(result)) else None,
        **(rates.terms if isinstance(rates, FieldbusRates) else dict.fromkeys(TERMS)),
        **{key: None if isinstance(rates, FieldbusRates) else getattr(rates, key) for key in railway},
        "replaces": result.link.replaces,
        "crc": crc_json(result.crc) if result.crc else None,
        "assumptions": list(result.rates.assumptions),
    }

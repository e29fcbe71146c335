"""A subsystem in the report: its inputs and its working."""

from collections.abc import Sequence

from silcase.assessment.subsystems import SubsystemResult
from silcase.hardware.compared import ComparedGroup
from silcase.hardware.model import Device, VotedGroup
from silcase.report.blocks import Block, Cell, Facts, Section, Table, Working, number, percent
from silcase.report.sections.about import about_facts, heading
from silcase.sil import Mode
from silcase.study.model import Study, Subsystem
from silcase.units import format_duration, format_percent


def structure(subsystem: Subsystem) -> str:
    if isinstance(subsystem.model, VotedGroup):
        return f"{subsystem.model.voting} of {', '.join(dict.fromkeys(c.name for c in subsystem.model.channels))}"
    if isinstance(subsystem.model, ComparedGroup):
        return "compared: " + ", ".join(channel.device.name for channel in subsystem.model.channels)
    return "supplier's figure"


def _tests(device: Device) -> str:
    if not (upkeep := device.maintenance):
        return ""
    lines = [f"every {format_duration(upkeep.proof_test)}"]
    if upkeep.test_coverage < 1 and upkeep.mission:
        lines.append(f"{format_percent(upkeep.test_coverage)} coverage, mission {format_duration(upkeep.mission)}")
    if partial := upkeep.partial_test:
        lines.append(f"partial: {format_percent(partial.coverage)} every {format_duration(partial.interval)}")
    return "\n".join(lines)


def device_table(devices: Sequence[Device], study: Study) -> Table:
    rows: list[list[Cell]] = [
        [
            device.name,
            number(device.lambda_du, digits=4),
            number(device.lambda_dd, digits=4),
            _tests(device),
            number(device.maintenance.mttr if device.maintenance else None),
            number(device.maintenance.mrt if device.maintenance else None),
            study.devices[device.name].remarks,
        ]
        for device in devices
    ]
    return Table("Devices", ["Device", "λDU /h", "λDD /h", "Proof test", "MTTR h", "MRT h", "Remarks"], rows)


def subsystem_section(result: SubsystemResult, mode: Mode, study: Study) -> Section:
    subsystem, model = result.subsystem, result.subsystem.model
    facts: list[tuple[str, Cell]] = [("Structure", structure(subsystem))]
    blocks: list[Block] = [device_table(subsystem.devices, study)]
    if isinstance(model, VotedGroup) and model.voting.fault_tolerance:
        facts += [("β", percent(model.beta)), ("βD", percent(model.beta_d))]
    if isinstance(model, ComparedGroup):
        facts += [(f"Channel {index}", channel.remarks) for index, channel in enumerate(model.channels, 1)]
    facts += [(mode.measure, number(result.figure, mode.unit)), *about_facts(subsystem.about).rows]
    blocks.append(Working(f"Working by the {result.calculation.method}", result.calculation.steps))
    return Section(heading("Subsystem", subsystem.name, subsystem.about), [Facts(facts), *blocks])

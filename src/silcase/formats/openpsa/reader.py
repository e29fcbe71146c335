"""From the files of a model to its fault trees and event trees."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from silcase.core.errors import InputError, Position, invalid, listed, quoted
from silcase.core.units import Hours, parse_number
from silcase.formats.openpsa.alignments import Phase, one_of_phases, read_phases
from silcase.formats.openpsa.common_causes import read_group
from silcase.formats.openpsa.definitions import Definition, Definitions
from silcase.formats.openpsa.elements import Element, Findings
from silcase.formats.openpsa.event_trees import EventTrees, Followed
from silcase.formats.openpsa.expressions import Expressions
from silcase.formats.openpsa.formulas import Formulas
from silcase.formats.openpsa.includes import Opener, read_roots
from silcase.formats.openpsa.initiators import Outcomes, read_consequences, read_initiators
from silcase.formats.openpsa.settings import Variants
from silcase.formats.openpsa.substitutions import Substitutions
from silcase.formats.openpsa.vocabulary import MISSION
from silcase.methods.trees.laws import Law, Unstated
from silcase.methods.trees.model import CommonCause, EventTree, FaultTree, Gate, Logic, find_loop
from silcase.methods.trees.subsystem import whole_cycles


@dataclass(frozen=True, slots=True, eq=False)
class Model:
    logic: Logic
    trees: Mapping[str, FaultTree]
    """One for each gate that no other gate uses, after the substitutions and over all phases."""
    in_phases: Mapping[str, FaultTree]
    """Each of those in each phase, if there are alignments."""
    event_trees: Mapping[str, EventTree]
    """By initiating event."""
    consequences: Mapping[str, Outcomes]
    warnings: tuple[str, ...]
    guesses: tuple[str, ...]
    """Those of the warnings that another reading could make worse."""
    loose_ends: tuple[str, ...] = ()
    """The events that no formula names, and such gates in the fault tree of `top` that do not lie above it."""
    written_mission: Hours = 0.0
    """The longest that `silcase export` has noted."""


def read_openpsa(
    files: Sequence[tuple[bytes, str]],
    mission_time: Hours,
    opener: Opener | None = None,
    top: str | None = None,
    *,
    in_whole_cycles: bool = False,
) -> Model:
    """Read one model from the content and the name of each of its files. An `InputError` holds every problem.

    `opener` reads the files that they include. If `top` is a gate of the model, it is the only top event.
    `in_whole_cycles` lengthens the mission of each fault tree to whole cycles of its tests.
    """
    findings = Findings()
    definitions, roots = Definitions(findings), read_roots(files, opener, findings)
    for root in roots:
        definitions.collect(root)
    formulas, expressions = Formulas(definitions), Expressions(definitions, mission_time)
    events, groups = _read_events(definitions, expressions)
    tops = _read_gates(definitions, formulas)
    variants = Variants(formulas, expressions, events, groups)
    phases, substitutions = read_phases(variants), Substitutions(variants)
    consequences = read_consequences(definitions)
    initiators = read_initiators(expressions, consequences)
    walker = EventTrees(variants, substitutions, initiators, phases)
    findings.settle()
    followed = {}
    for name in initiators:
        with findings:
            followed[name] = walker.follow(name)
    whole, in_phases = _top_gates([top] if top in formulas.gates else tops, phases, variants, substitutions)
    findings.settle()
    _check_consequences(consequences, followed, findings)
    if not tops and not any(each.paths for each in followed.values()):
        hint = "define a gate or an initiating event, or name the file that does"
        raise invalid("has no fault tree and no event tree", hint, Position(files[0][1]) if files else None)
    if deviates := set(expressions.deviates):
        findings.warn(
            expressions.deviates[0], f"random deviates enter by their means ({len(deviates)} in the model)", guess=True
        )
    named = (each for kind in ("gate", "basic-event", "house-event") for each in definitions.all(kind))
    labels = {each.name: each.element.label for each in named if each.element.label}
    logic = Logic(formulas.gates, events, formulas.houses, tuple(groups), labels)
    trees = {
        name: FaultTree(logic, gate, whole_cycles(logic.under(gate), mission_time) if in_whole_cycles else mission_time)
        for name, gate in whole.items()
    }
    followed_for = max((tree.mission_time for tree in trees.values()), default=mission_time)
    written_mission = _written_mission(roots, followed_for, findings)
    return Model(
        logic,
        trees,
        {name: FaultTree(logic, gate, mission_time) for name, gate in in_phases.items()},
        {
            name: EventTree(name, each.rate, logic, each.paths, mission_time, starts=each.starts)
            for name, each in followed.items()
            if each.paths
        },
        {each.name: outcomes for each, outcomes in consequences.items()},
        tuple(findings.warnings),
        tuple(text for text, guess in findings.warnings.items() if guess),
        _loose_ends(formulas, logic, top),
        written_mission,
    )


def _loose_ends(formulas: Formulas, logic: Logic, top: str | None) -> tuple[str, ...]:
    """A file may well hold other fault trees, so their gates do not count."""
    definitions = formulas.definitions
    homes = {gate.name: gate.scope.partition(".")[0] for gate in definitions.all("gate")}
    beside = (name for name, home in homes.items() if home == homes.get(top or "") and name not in formulas.named)
    gates = [name for name in beside if top not in set(logic.below(name))]
    return *gates, *(each.name for each in definitions.all("basic-event") if each.name not in formulas.named)


def _top_gates(
    tops: Sequence[str], phases: list[Phase], variants: Variants, substitutions: Substitutions
) -> tuple[dict[str, str], dict[str, str]]:
    """The gate that stands for each top over all phases, and for each top in each phase."""
    formulas, whole, in_phases = variants.formulas, dict[str, str](), dict[str, str]()
    selectors = one_of_phases(phases, variants) if len(phases) > 1 and tops else []
    written = {each.name: each.element for each in variants.definitions.all("gate")}
    for top in tops:
        with variants.definitions.findings:
            own = []
            for phase in phases:
                gate = variants.name_under(top, phase.settings, written.get(top) or next(iter(written.values())))
                conditions = substitutions.applied((gate,), phase.settings, top)
                own.append(top if conditions == (top,) else formulas.made_gate(Gate("and", conditions), top))
            whole[top] = own[0]
            if selectors:
                in_phases |= {f"{top} in {phase.title}": gate for phase, gate in zip(phases, own, strict=True)}
            if len(set(own)) > 1:
                cases = (formulas.made_gate(Gate("and", pair), top) for pair in zip(selectors, own, strict=True))
                whole[top] = formulas.made_gate(Gate("or", tuple(cases)), top)
    return whole, in_phases


def _check_consequences(
    consequences: Mapping[Definition, Outcomes], followed: Mapping[str, Followed], findings: Findings
) -> None:
    ends = {(name, path.sequence) for name, each in followed.items() for path in each.paths}
    singles = {each.name: each for each in consequences if each.kind == "consequence"}
    for each, outcomes in consequences.items():
        if singles.get(each.name, each) is not each:
            findings.add(each.element.fault(f"{quoted(each.name)} is also a consequence", "rename one of the two"))
        elif each.kind == "consequence" and outcomes[0] not in ends:
            message = f"no path from {quoted(outcomes[0][0])} ends in {quoted(outcomes[0][1])}"
            findings.add(
                each.element.fault(message, "name a sequence that it reaches, and that links to no other tree")
            )
    findings.settle()


def _written_mission(roots: Sequence[Element], mission_time: Hours, findings: Findings) -> Hours:
    longest = 0.0
    for tree in (each for root in roots for each in root.children if MISSION in each.attributes):
        if (noted := tree.attributes[MISSION]) != f"{mission_time:.12g}":
            message = f"this tree was written for a mission of {quoted(noted + ' h')}, not {mission_time:g} h"
            findings.warn(tree, message)
        with suppress(InputError):
            longest = max(longest, parse_number(noted))
    return longest


def _read_events(definitions: Definitions, expressions: Expressions) -> tuple[dict[str, Law], list[CommonCause]]:
    events, groups = {}, []
    for parameter in definitions.all("parameter"):
        with definitions.findings:
            expressions.quantity(parameter.element, parameter.scope)
    for event in definitions.all("basic-event"):
        if event.element.tag == "define-basic-event":
            with definitions.findings:
                events[event.name] = expressions.event_law(event)
    if lacking := [each for each in definitions.all("basic-event") if isinstance(events.get(each.name), Unstated)]:
        message = f"no probability is given for {listed([each.name for each in lacking])}, nor for what depends on that"
        definitions.findings.warn(lacking[0].element, message)
    for definition in definitions.all("ccf-group"):
        with definitions.findings:
            group, law = read_group(definition, expressions)
            groups.append(group)
            events |= dict.fromkeys(group.members, law)
    return events, groups


def _read_gates(definitions: Definitions, formulas: Formulas) -> list[str]:
    """The top gates."""
    findings, gates = definitions.findings, {gate.name: gate for gate in definitions.all("gate")}
    for house in definitions.all("house-event"):
        with findings:
            if not (given := house.element.take(0, 1, "constant")):
                findings.warn(
                    house.element,
                    f"the house event {quoted(house.name)} has no value, and is taken as false",
                    guess=True,
                )
            formulas.houses[house.name] = bool(given) and given[0].truth()
    for name, gate in gates.items():
        with findings:
            formulas.define(name, gate.element.take(1, 1, "formula")[0], gate.scope)
    inputs = {name: gate.inputs for name, gate in formulas.gates.items()}
    if loop := [name for name in find_loop(inputs)[1:] if name in gates]:
        way = " → ".join([loop[-1], *loop][:20]) + " → …" * (len(loop) >= 20)
        findings.add(gates[loop[-1]].element.fault(f"gates form a loop: {way}", "no gate may be its own input"))
    used = {name for names in inputs.values() for name in names}
    return [name for name in gates if name not in used]

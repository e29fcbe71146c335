"""The `trees` section: fault trees, block diagrams and Open-PSA models."""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

from pydantic import Field

from silcase.core.errors import listed, quoted, worded
from silcase.core.units import HOURS_PER_YEAR
from silcase.methods.trees.blocks import MAX_BLOCKS_WITH_LOOPS, TOP, diagram_gates
from silcase.methods.trees.laws import Unstated
from silcase.methods.trees.model import FaultTree, Gate, GateKind, Logic, find_loop, reachable
from silcase.methods.trees.subsystem import LooseEnds, whole_cycles
from silcase.schema.accepted import Answered
from silcase.schema.fields import Described, Interval, Name, Several, whole
from silcase.schema.includes import Includes
from silcase.schema.place import Place
from silcase.sections.equipment.section import DevicesAndTags
from silcase.sections.trees.events import CommonCauseSpec, EventSpec, read_common_causes, read_event, with_each_tag_once
from silcase.sections.trees.model import TreeItem

Trees = Mapping[str, TreeItem | None]
Inputs = Annotated[Several[Name], Field(min_length=1)]


class GateSpec(Described):
    """A gate, whose inputs are events and other gates."""

    all_of: Inputs | None = Field(None, alias="and", description="It occurs when all of these do.")
    any_of: Inputs | None = Field(None, alias="or", description="It occurs when any of these does.")
    negation: Inputs | None = Field(None, alias="not", description="It occurs when this one does not.")
    xor: Inputs | None = None
    """It occurs when an odd number of these do."""
    atleast: Annotated[int, whole(1, 10**6, 2)] | None = None
    """It occurs when this many of the inputs under `of` do."""
    of: Inputs | None = None
    """The inputs of an at-least gate."""


class TreeSpec(Described, Answered):
    """A fault tree, a block diagram, or a tree in an Open-PSA file."""

    top: Name | None = None
    """The top gate. It may be left out if only one gate is no other's input."""
    gates: dict[str, GateSpec] | None = None
    """The gates, by name."""
    diagram: dict[str, Inputs] | None = None
    """A block diagram in place of gates: for `in` and for each block, the blocks that follow it, or `out`."""
    events: dict[str, EventSpec] = Field(default_factory=dict)
    """The basic events or the blocks, by name. Without them, the tree has only its cut sets."""
    common_causes: dict[str, CommonCauseSpec] = Field(default_factory=dict)
    """Groups of like events that can fail together, by name."""
    file: Inputs | None = None
    """Open-PSA files, in place of gates and events."""
    mission_time: Interval | None = None
    """The time over which the tree is followed. By default one year, lengthened to whole cycles of its tests."""


def _gate(spec: GateSpec, place: Place, known: Mapping[str, object], warnings: list[str]) -> Gate | None:
    inputs: dict[GateKind, list[str] | None] = {
        "and": spec.all_of,
        "or": spec.any_of,
        "not": spec.negation,
        "xor": spec.xor,
        "atleast": spec.of,
    }
    if (chosen := place.one_of(spec, *inputs)) is None:
        return None
    kind = next(kind for kind in inputs if kind == chosen)
    if kind != "atleast":
        place.refuse(spec, ["of"], "without `atleast`")
    elif not place.need(spec, "of"):
        return None
    names, at = inputs[kind] or [], place / ("of" if kind == "atleast" else kind)
    for index, name in enumerate(names):
        (at / index).refer(name, known, "gate or event")
    if kind in ("xor", "atleast"):
        at.unique(names, "list each input once")
    elif kind == "not" and len(names) > 1:
        at.fault(f"has {len(names)} inputs", "give a not gate one input")
    elif len(set(names)) < len(names):
        warnings.append(f"gate {place.path[-1]} lists an input twice, which counts once")
    if (spec.atleast or 0) > len(names):
        (place / "atleast").fault(f"{spec.atleast} is more than the {len(names)} inputs", f"write {len(names)} or less")
    return Gate(kind, tuple(dict.fromkeys(names)), spec.atleast or 0)


def _top(stated: str | None, gates: Mapping[str, Gate], place: Place) -> str | None:
    if stated:
        return stated if (place / "top").refer(stated, gates, "gate") else None
    used = {name for gate in gates.values() for name in gate.inputs}
    roots = [name for name in gates if name not in used]
    if len(roots) != 1:
        place.fault("`top` is missing", f"name the top gate, one of {listed(roots)}" if roots else "add a gate")
    return roots[0] if len(roots) == 1 else None


def _leaves(spec: TreeSpec) -> list[str]:
    """The names that can only be events."""
    gates = spec.gates or {}
    inputs = (
        each or () for gate in gates.values() for each in (gate.all_of, gate.any_of, gate.negation, gate.xor, gate.of)
    )
    blocks = [name for name in spec.diagram or () if name not in ("in", "out")]
    return blocks + [name for names in inputs for name in names if name not in gates]


def _gates(spec: TreeSpec, place: Place, warnings: list[str]) -> dict[str, Gate]:
    stated = spec.gates or {}
    known = {**stated, **spec.events}
    for name in stated.keys() & spec.events.keys():
        (place / "events" / name).fault(f"{quoted(name)} is also a gate", "rename one of them", at_key=True)
    built = {name: _gate(gate, place / "gates" / name, known, warnings) for name, gate in stated.items()}
    gates = {name: gate for name, gate in built.items() if gate}
    if loop := find_loop({name: gate.inputs for name, gate in gates.items()}):
        (place / "gates" / loop[-2]).fault(
            f"the gates form a loop: {' → '.join(loop[-12:])}", "remove one of these inputs"
        )
    return gates


def _arrows(spec: TreeSpec, place: Place) -> dict[str, tuple[str, ...]]:
    arrows = {name: tuple(dict.fromkeys(targets)) for name, targets in (spec.diagram or {}).items()}
    if "in" not in arrows:
        place.fault(
            "`in` is missing",
            worded(
                "list the first blocks, like `in: [a, b]`",
                in_forms="add a block named `in`, and list the first blocks under it",
            ),
        )
        return arrows
    if "out" in arrows["in"]:
        (place / "in").fault("joins `in` to `out` with no block between, so nothing can fail", "remove `out` here")
    backwards: dict[str, list[str]] = {}
    for name, targets in arrows.items():
        for target in targets:
            backwards.setdefault(target, []).append(name)
            if target == "in" or (target != "out" and target not in arrows):
                in_forms = f"add a block named `{target}`, and list what follows it, or `out`"
                hint = worded(f"say what follows it, like `{target}: [out]`", in_forms=in_forms)
                hint = hint if target != "in" else "remove the arrow"
                (place / name).fault(f"an arrow to {quoted(target)} leads nowhere", hint)
    on_a_path = reachable("in", arrows) & reachable("out", backwards)
    for name in arrows:
        if name == "out" or (name not in on_a_path and name != "in"):
            (place / name).fault(f"{quoted(name)} is no block on a path from `in` to `out`", "join it up, or remove it")
        elif name != "in":
            (place / name).refer(name, spec.events, "event")
    if len(arrows) > MAX_BLOCKS_WITH_LOOPS + 1 and find_loop(arrows):
        place.fault(f"has loops, and is past the limit of {MAX_BLOCKS_WITH_LOOPS} blocks for that", "split the diagram")
    return arrows


def _imported(spec: TreeSpec, place: Place, includes: Includes) -> TreeItem | None:
    from silcase.formats.openpsa import read_openpsa

    def opener(path: Path) -> bytes:
        return includes.read(os.path.relpath(path, includes.folder))[0]

    place.refuse(spec, ["events", "common_causes"], "beside `file`")
    files = [
        (place / "file" / index).attempt(partial(includes.read, name)) for index, name in enumerate(spec.file or ())
    ]
    mission, stated = spec.mission_time or HOURS_PER_YEAR, spec.mission_time is not None
    read = partial(read_openpsa, list(filter(None, files)), mission, opener, spec.top, in_whole_cycles=not stated)
    if not all(files) or not (model := place.attempt(read)):
        return None
    if spec.top:
        (place / "top").refer(spec.top, model.logic.gates, "gate")
    elif len(model.trees) != 1:
        hint = f"name the top gate, one of {listed(list(model.trees))}" if model.trees else "add a gate"
        place.fault("`top` is missing", hint)
    if len(model.trees) != 1 or (spec.top and spec.top not in model.trees):
        return None
    [tree], ends = model.trees.values(), model.loose_ends
    loose = LooseEnds(ends, model.logic.under(tree.top, *ends)) if ends else None
    tree = replace(tree, logic=model.logic.under(tree.top))
    return TreeItem(
        tree, spec.about, {}, model.warnings, spec.accepted, stated, loose, model.guesses, model.written_mission
    )


def read_tree(place: Place, devices: DevicesAndTags, includes: Includes) -> TreeItem | None:
    if not (spec := place.read(TreeSpec)) or not (kind := place.one_of(spec, "gates", "diagram", "file")):
        return None
    if kind == "file":
        return _imported(spec, place, includes)
    faults, warnings = len(place.problems), list[str]()
    if not spec.given("events"):
        spec = spec.model_copy(update={"events": dict.fromkeys(_leaves(spec), EventSpec.model_construct())})
    arrows = _arrows(spec, place / "diagram") if kind == "diagram" else {}
    gates = _gates(spec, place, warnings) if kind == "gates" else {}
    if kind == "diagram":
        place.refuse(spec, ["top"], "for a block diagram")
    top = TOP if arrows or len(place.problems) > faults else _top(spec.top, gates, place)
    found = {name: read_event(event, place / "events" / name, devices) for name, event in spec.events.items()}
    groups = read_common_causes(spec.common_causes, place / "common_causes", found)
    if len(place.problems) > faults or top is None or None in found.values():
        return None

    described: dict[str, Described] = {**(spec.gates or {}), **spec.events}
    written = Logic(
        diagram_gates(arrows) if arrows else gates,
        {name: law for name, law in found.items() if law is not None and not isinstance(law, bool)},
        {name: state for name, state in found.items() if isinstance(state, bool)},
        groups,
        {name: item.title for name, item in described.items() if item.title},
    )
    written = with_each_tag_once(written, place / "events")
    logic = written.under(top)
    used = {*logic.gates, *logic.events, *logic.houses, *arrows}
    if unused := [name for name in described if name not in used]:
        warnings.append(f"the top event does not depend on {listed(unused)}")
    if lacking := [name for name, law in logic.events.items() if isinstance(law, Unstated)]:
        warnings.append(f"no probability is given for {listed(lacking)}, so it has only its cut sets")
    remarked = {**described, **spec.common_causes}
    remarks = {name: text for name, item in remarked.items() if (text := replace(item.about, title="").remarks)}
    tree = FaultTree(logic, top, spec.mission_time or whole_cycles(logic), arrows)
    wired = {*arrows, *logic.below(top), *(name for gate in gates.values() for name in gate.inputs)}
    # A group with just one member in this tree can only be meant to reach into another.
    wired |= {name for group in groups if len(wired.intersection(group.members)) == 1 for name in group.members}
    ends = [
        name
        for name in (*gates, *found)
        if name not in written.houses and name not in wired and top not in written.below(name)
    ]
    loose = LooseEnds(tuple(ends), written) if ends else None
    return TreeItem(tree, spec.about, remarks, tuple(warnings), spec.accepted, spec.mission_time is not None, loose)

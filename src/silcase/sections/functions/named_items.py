"""A device that a subsystem names just once may be one item, as a tag is. Here it gets its name for a tag."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

from silcase.core.copies import changed
from silcase.methods.hardware.model import Device
from silcase.methods.trees.laws import Tested
from silcase.methods.trees.subsystem import TreeModel
from silcase.sections.functions.kinds.kind import Subsystem
from silcase.sections.functions.kinds.tree import InTree
from silcase.sections.functions.kinds.voted.grouped import Grouped
from silcase.sections.functions.result import FunctionResult


def _as_written(part: Subsystem) -> Iterable[Device]:
    if isinstance(part, InTree):
        return (law.device for law in part.model.tree.logic.events.values() if isinstance(law, Tested))
    return part.written.devices if isinstance(part, Grouped) else ()


def _with_names_as_tags(part: Subsystem, names: Collection[str]) -> Subsystem:
    counts = Counter(each.name for each in _as_written(part) if not each.tag and each.name in names)

    def tagged(device: Device) -> Device:
        return changed(device, tag=device.name) if not device.tag and counts[device.name] == 1 else device

    return part.with_tags(tagged) if 1 in counts.values() else part


def subsystem_with_items(part: Subsystem, names: Collection[str]) -> Subsystem:
    """The very same object if it has none of them."""
    return _with_names_as_tags(part, names) if any(each.name in names for each in part.devices) else part


def names_with_a_cause(parts: Iterable[Subsystem]) -> set[str]:
    """Those that a common cause joins to some other name or tag."""
    found: set[str] = set()
    for part in (each for each in parts if len(each.devices) > 1):
        if names := {each.name for each in part.devices if each.name and not each.tag}:
            groups = (each for each in _with_names_as_tags(part, names).groups if each.has_cause)
            found |= names & {tag for each in groups if len(each.tags) > 1 for tag in each.tags}
    return found


def tree_with_items(model: TreeModel, names: Collection[str]) -> TreeModel:
    part = subsystem_with_items(InTree(model, name=model.name), names)
    assert isinstance(part, InTree)
    return part.model


def function_with_items(result: FunctionResult, names: Collection[str]) -> FunctionResult:
    """Its figures stay, since no two of a subsystem's devices become one."""
    found = {
        name: each._replace(subsystem=subsystem_with_items(each.subsystem, names))
        for name, each in result.subsystems.items()
    }
    function = changed(result.function, subsystems=tuple(each.subsystem for each in found.values()))
    return replace(result, function=function, subsystems=found)

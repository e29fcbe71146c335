"""The intervals that a plan may give to each tag."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from silcase.core.findings import Key
from silcase.core.units import HOURS_PER_MONTH, PLANT_LIFE, Hours
from silcase.methods.hardware.model import Device
from silcase.methods.trees.laws import Tested
from silcase.methods.trees.periodic import cycle
from silcase.sections.equipment.model import Tag
from silcase.sections.trees.doubts import redundant_tags
from silcase.sections.trees.model import TreeItem

_MONTHS = tuple(float(HOURS_PER_MONTH * count) for count in range(1, round(PLANT_LIFE / HOURS_PER_MONTH) + 1))


@dataclass(frozen=True)
class Scope:
    today: Hours | None
    options: tuple[Hours, ...] = ()
    """In rising order. None at all if it is left as it is."""
    note: str = ""
    """What narrows the choice."""

    def no_longer_than_today(self, reason: str, *, exactly: bool = False) -> "Scope":
        if not self.options or not self.today or self.options[-1] <= self.today:
            return self
        shorter = () if exactly else tuple(each for each in self.options if each < self.today)
        return replace(self, options=(*shorter, self.today), note=reason)


def _longest(tag: Tag, devices: Sequence[Device]) -> tuple[Hours, str]:
    limits = [(tag.longest_test_interval, "its longest_test_interval")]
    limits += [(each.upkeep.mission, "its mission") for each in devices]
    limits += [(each.useful_life, "its useful life") for each in devices]
    limits.append((max([PLANT_LIFE, *tag.test_intervals]), "the life of a plant"))
    return min(((time, words) for time, words in limits if time), key=lambda each: each[0])


def scope_of(tag: Tag, uses: Sequence[tuple[Key, Device]]) -> Scope:
    today, devices = tag.maintenance.get("proof_test"), [device for _, device in uses if device.maintenance]
    if not devices:
        return Scope(today, note="no figure rests on its tests")
    if own := [
        (each.upkeep.proof_test, key) for key, each in uses if each.maintenance and each.upkeep.interval_set_here
    ]:
        interval, key = min(own)
        return Scope(min(interval, today or interval), note=f"a subsystem of {key[1]} sets its proof_test")
    today, (longest, limit) = devices[0].upkeep.proof_test, _longest(tag, devices)
    partial = [each.upkeep.partial_test.interval for each in devices if each.upkeep.partial_test]
    shortest = max([*partial, *(each.upkeep.test_duration * (1 + 1e-9) for each in devices)])
    offered = tag.test_intervals or ((today, *_MONTHS) if today < _MONTHS[0] else _MONTHS)
    if options := tuple(each for each in offered if shortest <= each <= longest):
        return Scope(today, options, "its test_intervals" if tag.test_intervals else limit)
    if tag.test_intervals or not shortest <= longest:
        return Scope(today, note="none of the intervals that it allows fits its other keys")
    return Scope(today, (longest,), limit)


def beside_a_written_cause(trees: Mapping[str, TreeItem]) -> Iterator[tuple[str, str]]:
    """The redundant tags whose common cause may be an event of their tree, each with the words for that.

    Only their tests would find it, and neither its interval nor a constant probability would grow with theirs.
    """
    for name, item in trees.items():
        model = item.in_service(name)
        logic, redundant, causes = item.tree.logic, redundant_tags(model), model.fixed_causes
        grouped = {member for cause in logic.common_causes for member in cause.members}
        planned = grouped | {event for event, law in logic.events.items() if isinstance(law, Tested) and law.device.tag}
        tested = (event for event, law in logic.events.items() if cycle(law) and event not in planned)
        if len(set(redundant.values())) > 1 and (cause := next(tested, None)):
            causes |= {event: cause for event in redundant if event not in grouped}
        for event, tag in redundant.items():
            if event in causes:
                yield tag, f"event {causes[event]} of tree {name}, which may be its common cause"


def tied(scopes: dict[str, Scope], alike: Iterable[Collection[str]]) -> list[list[str]]:
    """The sets of tags that get one interval. It narrows their scopes to what they have in common."""
    sets = {tag: [tag] for tag in scopes}
    untagged = []
    for tags in alike:
        known = list(dict.fromkeys(member for tag in tags if tag for member in sets[tag]))
        untagged += known if "" in tags else []
        sets |= dict.fromkeys(known, known)
    found = []
    for tags in {id(each): each for each in sets.values()}.values():
        first = scopes[tags[0]]
        if len(tags) > 1 or tags[0] in untagged:
            common = set(first.options).intersection(*(scopes[tag].options for tag in tags))
            if not common or any(tag in untagged or scopes[tag].today != first.today for tag in tags):
                scopes |= {tag: Scope(scopes[tag].today, note="its group must be tested alike") for tag in tags}
                continue
            note = min((scopes[tag] for tag in tags), key=lambda each: each.options[-1]).note
            scopes |= dict.fromkeys(tags, Scope(first.today, tuple(sorted(common)), note))
        found += [tags] if first.options else []
    return found

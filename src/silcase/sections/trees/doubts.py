"""The open points of a fault tree that serves as a subsystem or a barrier."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import combinations
from operator import or_

from silcase.core.errors import listed
from silcase.core.questions import Code
from silcase.core.sil import at_most
from silcase.core.units import PLANT_LIFE, Hours, format_duration
from silcase.methods.hardware.model import Device
from silcase.methods.trees.common_cause import share_in_common
from silcase.methods.trees.laws import Exponential, Law, Tested, Unstated, usual_chance
from silcase.methods.trees.mission_end import already_in_service, held_at, may_be_a_mean
from silcase.methods.trees.model import CommonCause, Gate
from silcase.methods.trees.negation import prevented_by_none
from silcase.methods.trees.periodic import failing_at_each_demand, followed_for, nominal_rate
from silcase.methods.trees.redundancy import bits, cut_set_partners, partners
from silcase.methods.trees.subsystem import TreeModel
from silcase.sections.readings import Rule, both

ASSUMED_BETA = 0.1
_LONGEST_RUN: Hours = 31 * 24
"""Risk assessments ask equipment to run for 24 h after a demand, and at times for 30 days."""
_WIDER_TOP, _DOUBTED_TOP, _SOON_FAILED = "\0top or unused", "\0top or doubt", "\0doubt"


def _scaled(device: Device, factor: float) -> Device:
    """Its SFF stays."""
    rates = factor * device.lambda_du, factor * device.lambda_dd
    return replace(
        device, lambda_du=rates[0], lambda_dd=rates[1], lambda_s=device.lambda_s and factor * device.lambda_s
    )


def with_mean_of_power(device: Device, order: int) -> Device:
    """The device whose rate, to that power, is the mean of its uncertain rate to that power."""
    return _scaled(device, max(each.distribution.power_mean(order) / each.distribution.mean for each in device.spreads))


def at_90_percent(device: Device) -> Device:
    return _scaled(device, max([device.to_90_percent, *(each.factor(0.9) for each in device.spreads)]))


def events_at_90_percent(model: TreeModel) -> TreeModel:
    """Those that are no devices. It is the very same object if none has field data."""
    logic = model.tree.logic
    raised = {
        name: replace(law, failure_rate=law.failure_rate * law.to_90_percent, to_90_percent=1.0)
        for name, law in logic.events.items()
        if isinstance(law, Exponential) and law.to_90_percent > 1
    }
    return _with_laws(model, raised) if raised else model


def shared_draws(names: list[str]) -> str:
    return f"all devices of the kind {listed(names)} have one uncertain rate, whose mean flatters their redundancy"


def _uncertain_rate(model: TreeModel) -> tuple[str, TreeModel] | None:
    laws = model.tree.logic.events.values()
    uses = Counter(law.device.name for law in laws if isinstance(law, Tested) and law.device.spreads)
    if not (names := [name for name, count in uses.items() if count > 1]):
        return None
    worse = model.with_devices(lambda each: with_mean_of_power(each, uses[each.name]) if each.name in names else each)
    return shared_draws(names), worse


def _with_laws(model: TreeModel, laws: Mapping[str, Law]) -> TreeModel:
    logic = model.tree.logic
    return replace(model, tree=replace(model.tree, logic=replace(logic, events={**logic.events, **laws})))


def _for_a_plant_life(model: TreeModel) -> TreeModel:
    tree = replace(model.tree, mission_time=max(model.tree.mission_time, model.written_mission, PLANT_LIFE))
    return replace(model, tree=tree, mission_stated=False, other_missions=(model.tree.mission_time,))


def _at_the_end(model: TreeModel, names: Iterable[str]) -> TreeModel:
    return _with_laws(model, {name: held_at(model.tree.mission_time, model.tree.logic.events[name]) for name in names})


def _start_from_new(model: TreeModel) -> tuple[str, TreeModel] | None:
    """A mission that is shorter than a plant's life may be only the time that another tool was asked to follow."""
    if model.tree.mission_time >= PLANT_LIFE:
        return None
    written = model.tree.logic.events
    laws = {name: already_in_service(model.tree.mission_time, law) for name, law in written.items()}
    if not (names := [name for name, law in laws.items() if law != written[name]]):
        return None
    text = f"tree {model.name} starts from new, which lowers the average of {listed(names)} below that in service"
    return text, _with_laws(model, laws)


def _mission(model: TreeModel) -> tuple[str, TreeModel] | None:
    if not (events := model.ageing):
        return None
    if not model.mission_stated:
        text = f"the average of {listed(events)} grows with time, and tree {model.name} has no mission time"
        return text, _for_a_plant_life(model)
    if model.tree.mission_time > _LONGEST_RUN:
        return None
    text = (
        f"tree {model.name} averages {listed(events)} over a mission of {format_duration(model.tree.mission_time)}, "
        "which may be a time to run after a demand, and not one between renewals"
    )
    worse = _at_the_end(model, events)
    return text, _for_a_plant_life(worse) if worse.ageing else worse


def _written_mean(model: TreeModel) -> tuple[str, TreeModel] | None:
    """(λ·t)² is the chance that 1oo2 has failed at the time t, but also the mean of 2oo3 with a test interval t."""
    if not (names := [name for name, law in model.tree.logic.events.items() if may_be_a_mean(law)]):
        return None
    text = f"the formula of {listed(names)} may give a mean over the mission already, but is averaged again"
    return text, _at_the_end(model, names)


def _unused_event(model: TreeModel) -> tuple[str, TreeModel] | None:
    if not (loose := model.loose):
        return None
    gates = {**loose.logic.gates, _WIDER_TOP: Gate("or", (model.tree.top, *loose.names))}
    logic = replace(loose.logic, gates=gates, events={**loose.logic.events, **model.tree.logic.events})
    worse = replace(model, tree=replace(model.tree, logic=logic.under(_WIDER_TOP), top=_WIDER_TOP))
    if any(isinstance(law, Unstated) for law in worse.tree.logic.events.values()):
        worse = _earning_nothing(model)
    return f"no gate of tree {model.name} has {listed(list(loose.names))} as an input", worse


def _likeness(law: Law) -> object:
    """What like equipment has in common, however it is tested and however its rates are written."""
    rates = [nominal_rate(law)]
    if isinstance(law, Tested) and law.device.lambda_du and law.device.lambda_dd:
        rates = [law.device.lambda_du, law.device.lambda_dd]
    return tuple(f"{rate:.9g}" for rate in rates) if math.isfinite(rates[0]) else law


def _alike(model: TreeModel, names: Iterable[str]) -> Iterable[list[str]]:
    """Events that are alike as written, or on this reading: another doubt may have moved the rate of just one."""
    laws, as_written = model.tree.logic.events, dict[object, list[str]]()
    for name in names:
        as_written.setdefault(_likeness(model.written_laws.get(name, laws[name])), []).append(name)
    groups: dict[object, list[str]] = {}
    for members in as_written.values():
        now = [_likeness(laws[name]) for name in members]
        group = next((groups[each] for each in now if each in groups), [])
        group += members
        for each in now:
            groups.setdefault(each, group)
    return {id(group): group for group in groups.values()}.values()


def worst_law(laws: Iterable[Law], mission: Hours) -> Law:
    from silcase.methods.trees.averaging import course

    distinct = list(dict.fromkeys(laws))
    if len(plain := [law for law in distinct if isinstance(law, Exponential)]) == len(distinct):
        slowest = min(plain, key=lambda law: law.repair_rate)
        likeliest = max(plain, key=lambda law: law.failure_rate)
        return replace(likeliest, repair_rate=slowest.repair_rate, is_settled=slowest.is_settled)
    if len(distinct) == 1:
        return distinct[0]
    return max(distinct, key=lambda law: course(followed_for(mission, law).at, [law], mission).average)


def _made_alike(laws: dict[str, Law], mission: Hours) -> dict[str, Law]:
    """The members of a group get the highest rates and the slowest maintenance. Beside devices, others stay."""
    devices = {name: law.device for name, law in laws.items() if isinstance(law, Tested)}
    if not devices:
        return dict.fromkeys(laws, worst_law(laws.values(), mission))
    rates = {key: max(getattr(each, key) for each in devices.values()) for key in ("lambda_du", "lambda_dd")}
    raised = {name: replace(device, **rates) for name, device in devices.items()}
    slowest = max(raised.values(), key=lambda device: usual_chance(Tested(device))).maintenance
    return {name: Tested(replace(device, maintenance=slowest)) for name, device in raised.items()}


def _backups(model: TreeModel, names: Sequence[str]) -> tuple[Sequence[int], bool]:
    """For each of these events, the bits of those that back it up. With whether the cut sets tell that."""
    exact = cut_set_partners(model.tree.logic, model.tree.top, names) if names else ()
    return (partners(model.tree.logic, names), False) if exact is None else (exact, True)


def _in_series(members: int, backups: Sequence[int]) -> int:
    """The most members that can make up one channel: one that another backs up, and all that do not."""
    return max(((members & ~backups[each]).bit_count() for each in bits(members) if members & backups[each]), default=1)


def _backing_each_other(model: TreeModel) -> Iterator[tuple[list[str], int | None]]:
    """The sets of like events that are joined by standing in one cut set, or in one group.

    Each comes with the most of them that can stand in series, or None if the cut sets are unknown.
    """
    logic = model.tree.logic
    classes = [each for each in _alike(model, (n for n, law in logic.events.items() if nominal_rate(law))) if each[1:]]
    names = [name for each in classes for name in each]
    bit = {name: 1 << place for place, name in enumerate(names)}
    backups, is_exact = _backups(model, names)
    joined = list(backups)
    for group in logic.common_causes:
        members = sum(bit.get(name, 0) for name in group.members)
        for place in bits(members):
            joined[place] |= members
    for left in (sum(map(bit.__getitem__, each)) for each in classes):
        while left:
            found, new = 0, left & -left
            while new:
                found, left = found | new, left & ~new
                new = reduce(or_, (joined[place] for place in bits(new))) & left
            yield [names[place] for place in bits(found)], _in_series(found, backups) if is_exact else None


def _with_assumed(model: TreeModel, kept: Iterable[CommonCause], assumed: Sequence[CommonCause]) -> TreeModel:
    """An assumed cause may strike only some of its members, so no failure of a member may prevent the top event."""
    logic, events = model.tree.logic, dict(model.tree.logic.events)
    for group in assumed:
        events |= _made_alike({name: events[name] for name in group.members}, model.mission)
    logic = prevented_by_none(logic, {name for group in assumed for name in group.members})
    return replace(
        model, tree=replace(model.tree, logic=replace(logic, events=events, common_causes=(*kept, *assumed)))
    )


def _common_cause(model: TreeModel) -> tuple[str, TreeModel] | None:
    """Events with the same rates are taken for like equipment. Their groups become one, with the greatest β."""
    logic = model.tree.logic
    homes = {member: group for group in logic.common_causes for member in group.members}
    kept, added = list(logic.common_causes), []
    for names, in_series in _backing_each_other(model):
        if len({homes.get(name, name) for name in names}) < 2:
            continue
        stated = list(dict.fromkeys(homes[name] for name in names if name in homes))
        members = tuple(dict.fromkeys([*(name for group in stated for name in group.members), *names]))
        betas = [
            each.factors[0] if each.model == "beta" else max(share_in_common(each), ASSUMED_BETA) for each in stated
        ]
        if in_series is None:
            # They may be several stages, each with a cause of its own, which a stated β need not be meant for.
            in_series, betas = len(names) - 1, [*betas, ASSUMED_BETA]
        kept = [group for group in kept if group not in stated]
        added.append(CommonCause(members[0], members, "beta", (max(betas, default=ASSUMED_BETA),), in_series))
    if not added:
        return None
    told = "; ".join(listed(list(group.members)) for group in added)
    text = f"tree {model.name} has no cause that is common to all of these like events: {told}"
    return text, _with_assumed(model, kept, added)


def redundant_tags(model: TreeModel) -> dict[str, str]:
    """The tag of each event that has one, and that may have a backup."""
    logic = model.tree.logic
    laws = {name: logic.events.get(name) for name in logic.redundant}
    return {name: law.device.tag for name, law in laws.items() if isinstance(law, Tested) and law.device.tag}


def _strike_the_same_channels(model: TreeModel, groups: Sequence[CommonCause], events: Collection[str]) -> bool:
    """Whether each of these events is in one of the groups, and each group has a member in the channel of each event.

    So it is with one group for the solenoids and one for their valves. Parts of a channel have the same backups.
    """
    names = list(model.tree.logic.events)
    found, is_exact = _backups(model, names)
    backups = dict(zip(names, found, strict=True))
    return (
        is_exact
        and {name for group in groups for name in group.members}.issuperset(events)
        and all(backups[event] in map(backups.get, group.members) for group in groups for event in events)
    )


def with_cause_of_tags(model: TreeModel, tags: Collection[str], beta: float) -> TreeModel | None:
    """Their events become one group, with the groups that they are in.

    None if they have such a cause already, or if they do not back each other up: it would then lower the figure.
    """
    logic, names = model.tree.logic, [name for name, tag in redundant_tags(model).items() if tag in tags]
    homes = [group for group in logic.common_causes if not set(names).isdisjoint(group.members)]
    stated = [share_in_common(group) for group in homes]
    if len(names) < 2 or (len(homes) == 1 and set(names) <= set(homes[0].members) and at_most(beta, stated[0])):
        return None
    members = tuple(dict.fromkeys([*names, *(name for group in homes for name in group.members)]))
    backups, is_exact = _backups(model, members)
    if not any(backups[one] >> other & 1 for one, other in combinations(range(len(names)), 2)):
        return None
    if at_most(beta, min(stated, default=0.0)) and _strike_the_same_channels(model, homes, names):
        return None
    in_series = _in_series((1 << len(members)) - 1, backups) if is_exact else len(members) - 1
    kept = [group for group in logic.common_causes if group not in homes]
    return _with_assumed(model, kept, [CommonCause(members[0], members, "beta", (max([beta, *stated]),), in_series)])


def _earning_nothing(model: TreeModel) -> TreeModel:
    logic = model.tree.logic
    if _DOUBTED_TOP in logic.gates:
        return model
    gates = {**logic.gates, _DOUBTED_TOP: Gate("or", (model.tree.top, _SOON_FAILED))}
    logic = replace(logic, gates=gates, events={**logic.events, _SOON_FAILED: Exponential(1.0)})
    return replace(model, tree=replace(model.tree, logic=logic, top=_DOUBTED_TOP))


def _model_file(model: TreeModel) -> tuple[str, TreeModel] | None:
    return (listed(model.guesses, 3), _earning_nothing(model)) if model.guesses else None


def _failure_on_demand(model: TreeModel) -> tuple[str, TreeModel] | None:
    logic = model.tree.logic
    events = {name: failing_at_each_demand(law) for name, law in logic.events.items()}
    if not (names := [name for name, law in events.items() if law != logic.events[name]]):
        return None
    text = f"the γ of {listed(names)} counts only until the first repair, but may be meant for every demand"
    return text, _with_laws(model, events)


def outlived(devices: Iterable[Device], mission: Hours = 0.0) -> str:
    """The words for those that serve for longer than their rates hold, if any do."""
    ageing = ((each, each.useful_life, each.maintenance) for each in devices if each.useful_life)
    names = [
        each.label
        for each, life, upkeep in ageing
        if not at_most(
            max(upkeep.mission or mission, upkeep.proof_test) if upkeep else max(mission, each.in_service), life
        )
    ]
    return f"{listed(list(dict.fromkeys(names)))} is kept beyond its useful life" if names else ""


def _useful_life(model: TreeModel) -> tuple[str, TreeModel] | None:
    text = outlived(model.devices, model.tree.mission_time if model.mission_stated else 0.0)
    return (text, _earning_nothing(model)) if text else None


_RULES: dict[Code, Rule[TreeModel]] = {
    # First, so that the other rules meet the events that it joins.
    Code.UNUSED_EVENT: _unused_event,
    Code.UNCERTAIN_RATE: _uncertain_rate,
    Code.MISSION: both(_mission, _start_from_new),
    Code.COMMON_CAUSE: _common_cause,
    Code.MODEL_FILE: both(both(_failure_on_demand, _written_mean), _model_file),
    Code.USEFUL_LIFE: _useful_life,
}
TREE_CODES = tuple(_RULES)


def worse_tree(code: Code, model: TreeModel) -> tuple[str, TreeModel] | None:
    return _RULES[code](model) if code in _RULES and code not in model.accepted else None

"""A subsystem that is given by a fault tree or a block diagram."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, Self

from silcase.core.blocks import Cell, Reference
from silcase.core.errors import LimitError, listed, quoted
from silcase.core.findings import Finding, Key
from silcase.core.questions import Code
from silcase.core.sil import Mode
from silcase.core.units import HOURS_PER_YEAR, Hours
from silcase.core.working import Calculation
from silcase.methods.hardware.model import Device
from silcase.methods.plant.events import Draft
from silcase.methods.plant.groups import Group
from silcase.methods.trees.few_failures import as_architecture, lowest_order
from silcase.methods.trees.laws import Tested, is_constant
from silcase.methods.trees.periodic import cycle
from silcase.methods.trees.subsystem import TreeModel
from silcase.schema.fields import Keys, TreeName
from silcase.schema.place import Place
from silcase.sections.case import Case
from silcase.sections.devices.maintenance import tested_at_most_every, tested_every
from silcase.sections.functions.kinds.kind import CLAIM_KEYS, Context, Figures, Form, Matches, Method, Subsystem, Worse
from silcase.sections.functions.tree_builder import TreeBuilder, tagged_groups
from silcase.sections.readings import UndecidableError
from silcase.sections.trees.causes_by_name import left_out, with_cause
from silcase.sections.trees.doubts import events_at_90_percent, redundant_tags, with_cause_of_tags, worse_tree
from silcase.sections.trees.model import tree_with_figures
from silcase.sections.trees.section import TREES
from silcase.sections.trees.solving import SolvedTrees

_AS_RARE_AS_AN_OVERHAUL: Hours = 5 * HOURS_PER_YEAR


class TreeKeys(Keys):
    tree: TreeName | None = None
    """A fault tree or a block diagram of this study, in place of devices."""


def _check_has_rate(model: TreeModel, place: Place, mode: Mode) -> None:
    name = quoted(model.name)
    if model.tree.logic.has_negation:
        place.fault(
            f"tree {name} has a negation, such as a not or xor gate or the phases of an alignment, so it gives no PFH",
            "write it with and, or and atleast only; in an Open-PSA file, also with no alignment or substitution",
        )
    elif names := model.without_a_bounded_rate:
        hint = "use `exponential`, `GLM`, `Weibull`, or a `periodic-test` that does no harm"
        place.fault(f"tree {name} gives no PFH, since no failure rate follows from the law of {listed(names)}", hint)
    elif not model.gives_a_rate:
        place.fault(
            f"tree {name} can occur by events with no rate ({listed(model.rateless)}), which a PFH would leave out",
            f"a {mode} function needs a `rate` or a `device` in every cut set",
        )


def _left_out_of_pfh(model: TreeModel) -> str:
    names = model.failing_on_demand
    return f"the PFH of tree {model.name} leaves out the constant probability of {listed(names)}" if names else ""


@dataclass(frozen=True)
class InTree(Subsystem):
    model: TreeModel
    tests_are_failures: bool = False
    """On a worse reading: whether its PFH counts each test that leaves too few working channels."""

    has_structure = True

    @classmethod
    def form(cls) -> Form:
        return Form("fault tree", TreeKeys, ("tree",), ("proof_test", *CLAIM_KEYS), "beside a tree")

    @classmethod
    def read(cls, spec: Any, place: Place, context: Context, **common: Any) -> Self | None:
        if not (item := tree_with_figures(spec.tree, context.loading.of(TREES), place / "tree")):
            return None
        part = cls(item.in_service(spec.tree, spec.proof_test), **common)
        if not context.mode.on_demand:
            _check_has_rate(part.model, place / "tree", context.mode)
            if text := _left_out_of_pfh(part.model):
                part = replace(part, model=replace(part.model, guesses=(text, *part.model.guesses)))
        if not (interval := spec.proof_test):
            return part
        if any(cycle(law) and not isinstance(law, Tested) for law in item.tree.logic.events.values()):
            (place / "proof_test").fault("cannot replace the tests of an Open-PSA model", "change them in its file")
        used = part.devices

        def tested(device: Device) -> Device:
            # An event that no gate uses is no reason to refuse the interval.
            return tested_every(interval, device) if device in used else tested_at_most_every(interval, device)

        return (place / "proof_test").attempt(lambda: part.with_devices(tested))

    def _require_rate(self) -> None:
        if not self.model.gives_a_rate:
            raise UndecidableError(f"tree {self.model.name} gives no PFH")

    def calculate(self, mode: Mode) -> Calculation:
        if not mode.on_demand:
            # A worse reading may have joined an event that has no rate.
            self._require_rate()
        found = self.model.figure(mode.on_demand)
        if self.tests_are_failures and not mode.on_demand:
            return found._replace(value=found.value + self.rate_of_test_onsets)
        return found

    def with_test_onsets(self) -> tuple[Self]:
        return (replace(self, tests_are_failures=True),)

    @classmethod
    def figures_of(cls, parts: Sequence[Self], mode: Mode, method: Method, case: Case) -> list[Figures | LimitError]:
        found: list[Figures | LimitError] = []
        for part in parts:
            try:
                found += super().figures_of([part._solved(case.shared(SolvedTrees))], mode, method, case)
            except LimitError as error:
                found.append(error)
        return found

    def _solved(self, trees: SolvedTrees) -> Self:
        """With its fault tolerance lowered to what the cut sets show."""
        model, sets, claimed = trees.with_tolerance(self.model), trees.independent_cut_sets(self.model), self.claims.hft
        if (shown := model.tolerance) is None or claimed is None or claimed <= shown:
            return replace(self, model=model)
        cause = "{events:some} alone" if sets.single_points else "{order} failures"
        wording = cause + " can defeat the tree, so its fault tolerance is taken as {shown}, not {claimed}"
        doubt = Finding(
            "lower-hft", wording, events=tuple(sets.single_points), order=shown + 1, shown=shown, claimed=claimed
        )
        return replace(self, model=replace(model, warnings=(doubt,)), claims=replace(self.claims, hft=shown))

    @property
    def rests_on(self) -> list[Key]:
        return [(TREES.key, self.model.name)]

    @property
    def devices(self) -> tuple[Device, ...]:
        return self.model.devices

    @property
    def held_devices(self) -> tuple[Device, ...]:
        return self.model.held_devices

    def with_devices(self, change: Callable[[Device], Device]) -> Self:
        return replace(self, model=self.model.with_devices(change))

    def at_90_percent(self) -> Self:
        part = super().at_90_percent()
        return part if (model := events_at_90_percent(part.model)) is part.model else replace(part, model=model)

    def maintained(self, **keys: Any) -> Self:
        return replace(self, model=replace(super().maintained(**keys).model, **keys))

    @property
    def proof_tests(self) -> list[Hours]:
        own = [self.model.proof_test] if self.model.proof_test else []
        return [device.upkeep.proof_test for device in self.devices] or own

    @property
    def takes_one_interval(self) -> bool:
        """A bare rate has no `test_coverage`, so what its tests miss is written as an event with a long interval."""
        overhauled = (each.upkeep.proof_test for each in self.devices if not each.name)
        return self.is_tested and not any(
            interval >= _AS_RARE_AS_AN_OVERHAUL and interval > min(self.proof_tests) for interval in overhauled
        )

    @property
    def holds_for_worse_tests(self) -> bool:
        return not self.model.fixed_causes

    @property
    def renewal(self) -> Hours | None:
        return self.model.renewal

    @property
    def hft(self) -> int | None:
        """Slow diagnostics are judged before the tree is solved, and must already know of a single point of failure."""
        if self.claims.hft and self.model.tolerance is None:
            sets = lowest_order(as_architecture(self.model.tree), lambda: None, try_pairs=False)
            return self.claims.hft if min(sets.by_order) > 1 else 0
        return self.claims.hft

    @property
    def most_tolerance(self) -> int | None:
        return self.model.tolerance if self.hft is None else self.hft

    @property
    def most_faults(self) -> int:
        return max(self.model.tree.logic.most_faults(self.model.tree.top), 1)

    def power_of(self, device: Device) -> int:
        logic = self.model.tree.logic
        laws = map(logic.events.get, logic.redundant)
        uses = sum(isinstance(law, Tested) and law.device.name == device.name for law in laws)
        return min(max(uses, 1), self.most_faults)

    def worse(self, code: Code) -> Worse:
        found = worse_tree(code, self.model)
        return found and (found[0], (replace(self, model=found[1]),))

    def by_rate(self) -> Subsystem:
        self._require_rate()
        if Code.MODEL_FILE not in self.model.accepted and (text := _left_out_of_pfh(self.model)):
            raise UndecidableError(text)
        return self

    @property
    def item_names(self) -> list[str]:
        return [*self.model.tree.logic.events, *(device.label for device in self.devices)]

    @property
    def item_titles(self) -> list[str]:
        logic = self.model.tree.logic
        untagged = (name for name, law in logic.events.items() if not (isinstance(law, Tested) and law.device.tag))
        return [logic.labels[name] for name in untagged if name in logic.labels]

    @property
    def varies(self) -> bool:
        return not all(map(is_constant, self.model.tree.logic.events.values()))

    def peak_to_mean(self, mean: float) -> float:
        return self.model.peak_to_mean

    def chance_of(self, item: Matches) -> float:
        from silcase.methods.trees.averaging import course

        logic = self.model.tree.logic
        laws = [
            law
            for name, law in logic.events.items()
            if item(name)
            or item(logic.labels.get(name, name))
            or (isinstance(law, Tested) and (item(law.device.name) or item(law.device.label)))
        ]
        return sum(course(law.at, [law], self.model.mission).average for law in laws)

    @property
    def groups(self) -> Iterable[Group]:
        return tagged_groups(self.model.tree.logic)

    @property
    def redundant_pairs(self) -> list[frozenset[str]]:
        return list(map(frozenset, combinations(dict.fromkeys(redundant_tags(self.model).values()), 2)))

    def with_common_cause(self, pair: frozenset[str], beta: float, beta_d: float) -> Self | None:
        model = with_cause_of_tags(self.model, pair, share := max(beta, beta_d))
        if not model and (missing := left_out(self.model, pair, share)):
            model = with_cause(self.model, *missing)
        return replace(self, model=model) if model else None

    def is_defeated_by(self, tags: Collection[str]) -> bool:
        logic = self.model.tree.logic
        failed = [name for name, law in logic.events.items() if isinstance(law, Tested) and law.device.tag in tags]
        return bool(failed) and (logic.has_negation or logic.occurs(self.model.tree.top, failed))

    def failure(self, builder: TreeBuilder, figure: float, *name: object) -> Draft:
        return builder.copy(replace(self.model.tree, mission_time=self.model.mission), " ".join(map(str, name)))

    def facts(self) -> list[tuple[str, Cell]]:
        tree = Reference(self.model.name, (TREES.key, self.model.name))
        return [("Tree", tree), self.test_fact(), *self.claimed_facts()]

    def exported(self, builder: TreeBuilder, name: str, figure: Callable[[], float]) -> str:
        return builder.copy(self.model.tree, name)

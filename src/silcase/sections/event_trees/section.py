"""The `event_trees` section."""

from collections.abc import Mapping
from typing import Any, ClassVar

from silcase.core.blocks import Block, Section
from silcase.core.errors import quoted
from silcase.core.findings import from_file
from silcase.core.questions import Code
from silcase.methods.hardware.model import Device
from silcase.methods.trees.laws import Tested
from silcase.schema.place import Place
from silcase.sections.case import At
from silcase.sections.equipment.section import DevicesAndTags
from silcase.sections.event_trees.data import event_tree_json
from silcase.sections.event_trees.model import EventTreeItem, EventTreeResult
from silcase.sections.event_trees.reading import EventTreeSpec, read_event_tree
from silcase.sections.event_trees.view import event_tree_section, sequence_table
from silcase.sections.loading import Loading
from silcase.sections.readings import Rule
from silcase.sections.section import AssessedSection
from silcase.sections.study import Results
from silcase.sections.trees.section import TREES
from silcase.sections.trees.solving import SolvedTrees


class _EventTrees(AssessedSection[EventTreeItem, EventTreeResult]):
    spec = EventTreeSpec
    rules: ClassVar[Mapping[Code, Rule[EventTreeItem]]] = {}
    main_figures: ClassVar = {"rate": "rate /h"}
    named = ("sequences",)

    def read(self, place: Place, loading: Loading) -> EventTreeItem | None:
        return read_event_tree(place, DevicesAndTags(loading), loading.of(TREES))

    def devices_in(self, item: EventTreeItem) -> list[Device]:
        return [law.device for law in item.tree.logic.events.values() if isinstance(law, Tested)]

    def assess(self, item: EventTreeItem, at: At) -> EventTreeResult:
        from silcase.methods.trees.event_trees import analyse_event_tree

        tick = at.case.shared(SolvedTrees).tick(f"event tree {quoted(at.name)}")
        figures = analyse_event_tree(item.tree, at.case.settings.limits, tick)
        return EventTreeResult(item, figures, warnings=from_file([*figures.unfinished, *figures.warnings]))

    def data(self, result: EventTreeResult) -> dict[str, Any]:
        return event_tree_json(result.figures)

    def verdict_row(self, result: EventTreeResult) -> None:
        return None

    def tables(self, results: Results) -> list[Block]:
        return [sequence_table({name: result.figures for name, result in results.of(self).items()})]

    def view(self, name: str, results: Results) -> Section:
        result = results.of(self)[name]
        return event_tree_section(name, result.item, result.figures)


EVENT_TREES = _EventTrees("event_trees", "event tree", "Event trees", "Event trees, by name.")

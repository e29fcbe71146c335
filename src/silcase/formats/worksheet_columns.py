"""Which column gives which field: by the user's word, else by header and cells together. Doubt is an error."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import groupby

from silcase.errors import Problem, quoted
from silcase.fmeca.model import RATINGS
from silcase.formats.sheet import MAX_COLUMNS, column_index, column_letter
from silcase.formats.worksheet_cells import NOT_GIVEN, category_in, is_number, level_in, rate_unit, whole_number
from silcase.formats.worksheet_header import Table, same_text
from silcase.formats.worksheet_vocabulary import (
    LETTER,
    LOOSE,
    SCORES,
    Meaning,
    loose_meaning,
    meaning,
    names_legend,
    names_second_set,
    words,
)
from silcase.formats.worksheet_words import LETTER_SETS

EFFECTS = ("local_effect", "intermediate_effect", "final_effect")
TEXTS = ("component", "function", "failure", *EFFECTS, "sign", "detected_by", "cause", "cause_group", "remarks")
AFTER = tuple(f"{score}_after" for score in SCORES)
FIELDS = (
    "id", *TEXTS, "effect", *SCORES, "rate", "mode_ratio", "effect_probability", "category", "probability",
    "action", *AFTER,
)  # fmt: skip
NO_COLUMN = "none"

_EXPORTED = {
    "ID": "id", "Component": "component", "Function": "function", "Failure mode": "failure",
    "Local effect": "local_effect", "Intermediate effect": "intermediate_effect", "Final effect": "final_effect",
    "Sign": "sign", "Means of detection": "detected_by", "Cause": "cause", "Cause group": "cause_group",
    "Failure rate (/h)": "rate", "Mode ratio": "mode_ratio", "Effect probability": "effect_probability",
    "Category": "category", "Probability": "probability", "Occurrence": "occurrence", "Detection": "detection",
    "Severity": "severity", "RPN": "rpn", "Weighted RPN": "", "Class": "", "Action priority": "", "Action": "action",
    "Occurrence after": "occurrence_after", "Detection after": "detection_after", "Severity after": "severity_after",
    "RPN after": "rpn_after", "Weighted RPN after": "", "Class after": "", "Remarks": "remarks",
}  # fmt: skip
_SAMPLED_ROWS = 2000
_IN_SET_ORDER = ("severity", "occurrence", "detection")


@dataclass(frozen=True, slots=True)
class Column:
    index: int
    titles: tuple[str, ...]
    values: tuple[str, ...]
    meaning: Meaning | None = None

    @property
    def title(self) -> str:
        return " ".join(" ".join(self.titles).split())

    @property
    def role(self) -> str:
        return self.meaning.field if self.meaning else ""

    def mostly(self, test: Callable[[str], object]) -> bool:
        return bool(self.values) and 2 * sum(bool(test(value)) for value in self.values) >= len(self.values)

    @property
    def looks_rated(self) -> bool:
        return self.mostly(lambda value: 1 <= (whole_number(value) or 0) <= 10)

    def __str__(self) -> str:
        return f"{column_letter(self.index)} ({self.title[:80] or 'no header'})"


@dataclass(slots=True)
class Layout:
    columns: dict[str, Column] = field(default_factory=dict)
    parents: list[Column] = field(default_factory=list)
    """Higher levels of the component, such as its system."""
    literal: bool = False
    """The product's own export, in which a blank cell is blank."""
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def ask(self, message: str, name: str, column: Column) -> None:
        option = f"--column {name}={column_letter(column.index)}"
        hint = f"say which column is meant, as in `{option}`, or `--column {name}={NO_COLUMN}` if there is none"
        self.problems.append(Problem(message, hint))


def lay_out(table: Table, named: Mapping[str, str]) -> Layout:
    sample = table.body[:_SAMPLED_ROWS]
    columns = [
        Column(index, titles, tuple(v for row in sample if (v := row.cell(index)).lower() not in NOT_GIVEN))
        for index, titles in enumerate(table.titles)
    ]
    layout = Layout(literal=[column.title for column in columns if column.title] == list(_EXPORTED))
    for name, header in named.items():
        _take_named(layout, name, header, columns)
    taken = {column.index for column in layout.columns.values()}
    if layout.literal:
        own = {_EXPORTED[c.title]: c for c in columns if _EXPORTED.get(c.title) and c.index not in taken}
        layout.columns |= {name: column for name, column in own.items() if name not in named}
        return layout
    columns = _without_legends([replace(column, meaning=_by_titles(column.titles)) for column in columns])
    free = [_by_cells(column) for column in columns if column.index not in taken]
    _take_texts(layout, free, named)
    _take_scores(layout, _read_letters(layout, free, named), named)
    _check(layout, free, named)
    return layout


def _take_named(layout: Layout, name: str, header: str, columns: list[Column]) -> None:
    found = [c for c in columns if any(same_text(title, header) for title in (c.title, *c.titles[-1:]))]
    found = [column for column in found if same_text(column.title, header)] or found
    if not found and header.lower() == NO_COLUMN:
        return
    if not found and header.isascii() and header.isalpha():
        found = [column for column in columns if column.index == column_index(header)]
    if not found:
        known = ", ".join(str(column) for column in columns[:40] if column.title)
        layout.problems.append(Problem(f"has no column {quoted(header)}", f"give `--column` one of {known}"))
    elif len(found) > 1:
        layout.ask(f"{quoted(header)} heads both {found[0]} and {found[1]}", name, found[0])
    elif any(column.index == found[0].index for column in layout.columns.values()):
        layout.problems.append(Problem(f"column {found[0]} is named twice", "give each `--column` its own column"))
    else:
        layout.columns[name] = found[0]


def _by_titles(titles: tuple[str, ...]) -> Meaning | None:
    own = [title for title in titles if not names_second_set(title) or meaning(title)]
    readings = [found for start in range(len(own)) if (found := meaning(" ".join(own[start:])))]
    found = max(readings, key=lambda reading: reading.strength, default=None)
    if not found and len(own) > 1 and (upper := meaning(own[-2])):
        found = upper._replace(strength=LOOSE)
    found = found or (loose_meaning(own[-1]) if own else None)
    if found and found.field in (*SCORES, LETTER) and any(map(names_second_set, titles[:-1])):
        return found._replace(after=True)
    return found


def _without_legends(columns: list[Column]) -> list[Column]:
    """Drop what stands apart from the table and either calls itself a legend or repeats the ratings' names."""
    blocks = [list(block) for filled, block in groupby(columns, key=lambda c: bool(c.titles or c.values)) if filled]
    main = next((block for block in blocks if any(column.role == "failure" for column in block)), None)
    if main is None:
        return columns
    seen = {(c.role, c.meaning.letter) for c in main if c.meaning and c.role in (*RATINGS, LETTER)}

    def is_legend(block: list[Column]) -> bool:
        if block is main or any(c.meaning and (c.meaning.after or c.role in ("action", "rpn")) for c in block):
            return False
        return any(names_legend(column.title) for column in block) or (
            len(seen) > 2 and any(column.role in (*RATINGS, LETTER) for column in block)
        )

    return [column for block in blocks if not is_legend(block) for column in block]


def _by_cells(column: Column) -> Column:
    """Correct a header's meaning by what stands below it."""
    if not column.meaning or not column.values:
        return column
    name, letter = column.role, column.meaning.letter
    numeric = column.mostly(lambda value: is_number(value) or whole_number(value) is not None or value[0] == "#")
    if (name in ("severity", "category") or letter in ("s", "g")) and column.mostly(category_in) and not numeric:
        name = "category"
    elif name == "category":
        by_header = len(words(column.title)) > 1
        on_ten = any((whole_number(value) or 0) > 4 for value in column.values)
        name = "" if not by_header else "severity" if on_ten else name
    elif (name == "occurrence" or letter in ("o", "p", "l")) and not numeric and column.mostly(level_in):
        name = "probability"
    elif name == "occurrence" and column.mostly(_is_fraction):
        is_rate = rate_unit(column.title) or any(word.startswith(("fre", "част")) for word in words(column.title))
        name = "rate" if is_rate else "probability"
    elif name == "occurrence" and rate_unit(column.title):
        name = "rate"
    elif name == "detection" and not numeric and not column.mostly(lambda value: value[0].isdigit()):
        name = "detected_by"
    elif name in (*SCORES, LETTER) and not numeric and not column.mostly(lambda value: value[0].isdigit()):
        name = f"worded {name}"
    elif name in (*EFFECTS, "detected_by", "cause", "action", "remarks") and column.mostly(is_number):
        name = ""
    if column.meaning.after and name not in (*SCORES, LETTER):
        name = ""
    return replace(column, meaning=column.meaning._replace(field=name) if name else None)


def _is_fraction(value: str) -> bool:
    return value.endswith("%") or (is_number(value) and (value.startswith(("0.", "0,")) or "e-" in value.lower()))


def _strength(column: Column) -> tuple[bool, int]:
    return bool(column.values), column.meaning.strength if column.meaning else -1


def _take_texts(layout: Layout, free: list[Column], named: Mapping[str, str]) -> None:
    for name in FIELDS:
        found = [column for column in free if column.role == name]
        found = found or [column for column in free if name == "id" and column.role == "number"]
        if name in named or name in SCORES or not found:
            continue
        best = [column for column in found if _strength(column) == max(map(_strength, found))]
        if name == "component":
            *layout.parents, layout.columns[name] = [c for c in best if not c.mostly(is_number)] or best
            continue
        if name == "failure":
            best = [column for column in best if not column.mostly(is_number)] or best
            best = [column for column in best if len(words(column.title)) > 1] or best
        if len(best) > 1 and best[1].values and name in ("failure", "category", "probability", "rate"):
            action = next((column.index for column in free if column.role == "action"), -1)
            if not best[0].index < action < best[1].index:
                layout.ask(f"both {best[0]} and {best[1]} may be the {name}", name, best[0])
        layout.columns[name] = best[0]


def _read_letters(layout: Layout, free: list[Column], named: Mapping[str, str]) -> list[Column]:
    """Give single letters the meaning they have in the one known set that completes the ratings."""
    letters = {column.meaning.letter for column in free if column.meaning and column.role == LETTER}
    spelt = {c.role for c in free if c.meaning and not c.meaning.after and c.values} | set(named)
    missing = [name for name in RATINGS if name not in spelt]
    sets = [dict(zip(_IN_SET_ORDER, letter_set, strict=True)) for letter_set in LETTER_SETS]
    failure = layout.columns.get("failure")
    if failure and any(stem in failure.title.lower() for stem in ("fehl", "ausfall")):
        sets = [candidate for candidate in sets if candidate["occurrence"] != "f"]
    fitting = [candidate for candidate in sets if all(candidate[name] in letters for name in missing)]
    if len({tuple(candidate[name] for name in missing) for candidate in fitting}) > 1:
        return free
    chosen = max(fitting, key=lambda c: len(letters & set(c.values())), default=sets[0])
    names = {letter: name for name, letter in chosen.items()}
    return [
        replace(c, meaning=c.meaning._replace(field=names[c.meaning.letter], strength=LOOSE))
        if c.meaning and c.role == LETTER and c.meaning.letter in names
        else c
        for c in free
    ]


def _second_set_start(layout: Layout, scores: list[Column], free: list[Column]) -> int | None:
    """The column from which unmarked ratings are those after the action."""
    places = {name: [c.index for c in scores if c.role == name] for name in SCORES}
    for name in SCORES:
        places[name] = sorted(places[name] + ([layout.columns[name].index] if name in layout.columns else []))
    twice = [found for found in places.values() if len(found) > 1]
    actions = [column.index for column in free if column.role == "action"]
    actions += [layout.columns["action"].index] if "action" in layout.columns else []
    for action in actions:
        if twice and all(found[0] < action < found[-1] for found in twice):
            return action
    if len(twice) > 2 and (last := max(found[0] for found in twice)) < min(found[1] for found in twice):
        layout.warnings.append("the second set of ratings has no heading, and is read as the ratings after the action")
        return last + 1
    return None


def _take_scores(layout: Layout, free: list[Column], named: Mapping[str, str]) -> None:
    legends = {column.index - 1 for column in free if names_legend(column.title)}
    scores = [column for column in free if column.role in SCORES]
    scores = [c for c in scores if c.index not in legends or not any(o.role == c.role for o in scores if o is not c)]
    marked = [column for column in scores if column.meaning and column.meaning.after]
    start = _second_set_start(layout, [column for column in scores if column not in marked], free)
    for name in (*SCORES, *AFTER):
        found = [
            column
            for column in scores
            if name == column.role + "_after" * (column in marked or (start is not None and column.index >= start))
        ]
        found = [column for column in found if column.values] or found[:1]
        if "rpn" not in name:
            found = [column for column in found if column.looks_rated] or found
        if name in named or not found:
            continue
        if len({column.values for column in found}) > 1 and "rpn" not in name:
            layout.ask(f"both {found[0]} and {found[1]} may be the {name.replace('_', ' ')}", name, found[0])
        layout.columns[name] = found[0]


def _check(layout: Layout, free: list[Column], named: Mapping[str, str]) -> None:
    columns = layout.columns
    used = {column.index for column in (*columns.values(), *layout.parents)}
    if "failure" not in columns and not layout.problems:
        layout.problems.append(Problem("has no column for the failure mode", "name it with `--column failure=HEADER`"))
    lettered = "category" in columns or "probability" in columns
    covered = {"severity": "category" in columns, "occurrence": "probability" in columns, "detection": lettered}
    for name in RATINGS:
        if name in named or covered[name] or (name in columns and columns[name].values):
            continue
        unused = [column for column in free if column.index not in used and column.role not in ("id", "number")]
        doubts = [column for column in unused if column.role == f"worded {name}"]
        if name not in columns and not (name == "occurrence" and "rate" in columns):
            doubts += [column for column in unused if column.looks_rated]
            doubts += [column for column in (columns.get(f"{name}_after"),) if column and column.values]
        if doubts:
            listed = ", ".join(map(str, doubts[:6]))
            layout.ask(f"no column clearly holds the {name} as numbers; unclear: {listed}", name, doubts[0])
    last = columns["action"].index if "action" in columns and not columns.keys() & set(AFTER) else MAX_COLUMNS
    if beyond := [str(c) for c in free if c.index > last and c.index not in used and c.looks_rated]:
        layout.warnings.append(f"not used: {', '.join(beyond[:6])}; name any rating after the action with `--column`")
    _check_scales(layout, named)


def _check_scales(layout: Layout, named: Mapping[str, str]) -> None:
    columns = layout.columns
    severity, probability, rate = (columns.get(name) for name in ("severity", "probability", "rate"))
    settled = "severity" in named or "category" in named or "category" in columns or "occurrence" in columns
    beside_levels = not settled and probability and probability.mostly(level_in)
    if severity and beside_levels and all((whole_number(value) or 0) <= 4 for value in severity.values):
        layout.ask(f"{severity} may hold categories, where 1 is the gravest, or ratings", "category", severity)
    category = columns.get("category")
    lacks_severity = not severity and "detection" in columns and not named.keys() & {"severity", "category"}
    if category and lacks_severity and category.mostly(is_number):
        layout.ask(f"{category} may hold ratings, or categories where 1 is the gravest", "severity", category)
    spare = "rate" not in named and ("occurrence" in columns or "probability" in columns)
    if rate and spare and not rate_unit(rate.title) and rate.mostly(is_number):
        layout.warnings.append(f"column {columns.pop('rate')} is not used: add a unit such as `(FIT)` to its header")
    if category and category.mostly(is_number):
        layout.warnings.append(f"column {category} is read as categories, with 1 the gravest")

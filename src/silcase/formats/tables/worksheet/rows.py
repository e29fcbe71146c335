"""Applies a proposal to the rows of a worksheet: what a blank cell means, and which rows are no mode."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf, prod
from typing import Any

from silcase.core.units import parse_failure_rate, parse_fraction
from silcase.formats.tables.doubts import STRUCK_THROUGH
from silcase.formats.tables.mapping import NOTHING, TableMapping
from silcase.formats.tables.notes import doubt_notes_on_rates
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import DITTO, folded, is_number
from silcase.formats.tables.units import Figures
from silcase.formats.tables.worksheet import asides, cells
from silcase.formats.tables.worksheet.actions import Actions
from silcase.formats.tables.worksheet.cells import NOT_RATED, whole_number
from silcase.formats.tables.worksheet.columns import is_export
from silcase.formats.tables.worksheet.fields import EFFECTS, JUDGEMENTS, PARENTS, TEXTS
from silcase.formats.tables.worksheet.ratings import BY_PLACE
from silcase.formats.tables.worksheet.roles import is_numeric
from silcase.methods.fmeca.model import RATINGS, Action, FailureMode, Scales

UNNAMED = "(not named)"

_FURTHER_TEXTS = frozenset((*EFFECTS, "sign", "detected_by", "remarks"))
_NO_JUDGEMENT = NOT_RATED | {"0"}
_ABOVE_ONE = re.compile(r"[2-9](?![\d.,]*[eE])|\d\d")
_HELP_ROWS = 3
_HELP, _COLUMN_NUMBERS = "it is help text under the header", "it numbers the columns"
_NO_FAILURE = "it names no failure, cause or effect"
_LEGEND = "it belongs to a legend or a revision history"


class RowId(str):
    """The ID of a mode that has none. It tells only where the mode stood."""

    __slots__ = ()


class RowReader:
    """Reads one table, top to bottom. `modes` holds each with the number of its row."""

    def __init__(self, proposal: Proposal, scales: Scales) -> None:
        self.proposal, self.table, self.maximum = proposal, proposal.table, scales.maximum
        self.places = {name: column.index for name, column in proposal.columns.items()}
        levels = (name for name in (*PARENTS, "component", "function") if name in self.places)
        self.levels = sorted(levels, key=self.places.__getitem__)
        self.factors = [name for name in RATINGS if name in self.places]
        self.literal = is_export(self.table)
        """In silcase's own export a blank cell is blank."""
        self.rates = Figures(proposal, "rate", "rate") if "rate" in self.places else None
        self.actions = Actions(proposal, scales)
        self.parsers = self._parsers()
        self.plain_ratings = {str(rating): rating for rating in range(1, self.maximum + 1)}
        self.has_only_ratings = not proposal.mapping.values and all(name.startswith(RATINGS) for name in self.parsers)
        self.worded = {n for n in self.parsers if n.startswith(RATINGS) and not is_numeric(proposal.columns[n])}
        self.has_words = False
        self.modes: list[tuple[int, FailureMode]] = []
        self.above: dict[str, str] = {}
        self.in_legend = False
        self.merged = {
            number: {name: lent[index] for name, index in self.places.items() if index in lent}
            for number, lent in self.table.lent().items()
        }
        key = self.places.get("failure", -1)
        across = (merge for merge in self.table.sheet.merged if merge.left <= key <= merge.right)
        self.banners = {m.top for m in across if sum(m.left <= index <= m.right for index in self.places.values()) > 2}

    def _parsers(self) -> dict[str, Callable[[str], Any]]:
        columns = self.proposal.columns
        parsers: dict[str, Callable[[str], Any]] = {
            "category": cells.read_category,
            "probability": cells.read_probability,
            "mode_ratio": parse_fraction,
            "effect_probability": parse_fraction,
        }
        if rates := self.rates:
            parsers["rate"] = lambda text: None if rates.is_unclear else parse_failure_rate(rates.written(text))
        for name in ("probability", "mode_ratio", "effect_probability"):
            # A workbook stores 30 % as 0.3 under the same header, so only numbers above 1 prove percentages.
            column = columns.get(name)
            proven = column and "%" in column.title and any(map(_ABOVE_ONE.match, column.values))
            if proven or self.proposal.mapping.units.get(name) == "%":
                parsers[name] = lambda text: parse_fraction(f"{text.removesuffix('%')} %" if is_number(text) else text)
        for name in RATINGS:
            parsers[name] = parsers[f"{name}_after"] = partial(cells.read_rating, maximum=self.maximum)
        return {name: parser for name, parser in parsers.items() if name in columns}

    def _own(self, row: Row) -> dict[str, str]:
        texts, width = row.cells, len(row.cells)
        return {name: text for name, index in self.places.items() if index < width and (text := texts[index])}

    def read(self) -> list[tuple[int, FailureMode]]:
        proposal, body = self.proposal, self.table.body
        for position, row in enumerate(body):
            own = self._own(row)
            if self.literal:
                self._add(row, own)
            elif self._only_adds_text(row, own):
                number, last = self.modes[-1]
                more: dict[str, Any] = {name: f"{getattr(last, name)}; {own[name]}".lstrip("; ") for name in own}
                self.modes[-1] = number, replace(last, **more)
                proposal.left_out.append((row.number, "its text is added to the mode above, whose cells span it"))
            elif reason := self._no_mode(row, own, position):
                proposal.left_out.append((row.number, reason))
                self._tell_if_rated(row, own, reason)
                if reason == _NO_FAILURE and "action" in own and self.modes:
                    self.actions.look_at(row, self.modes[-1][1])  # The ratings above may count on this action too.
            else:
                self._add(row, self._unshifted(row, self._completed(row, own)))
        rated_above = (
            row for row in self.table.above if all(cells.rating_in(row.cell(self.places[n])) for n in self.factors)
        )
        for row in (*(rated_above if len(self.factors) > 1 else ()), *self.table.outside):
            self._tell_if_rated(row, self._own(row), "")
        self._tell_of_the_whole()
        doubt_notes_on_rates(proposal, [self.rates.unit] if self.rates else [])
        return self.modes

    def _tell_if_rated(self, row: Row, own: dict[str, str], reason: str) -> None:
        """A row with a rating is never dropped in silence, and its rank counts unless it is plainly no mode's."""
        ratings = [cells.rating_in(self._restated(name, own.get(name, ""))) for name in self.factors]
        if any(ratings) and reason != _COLUMN_NUMBERS:
            explains = reason == _LEGEND or (reason == _HELP and set(ratings) == {self.maximum})
            is_plain = explains and len(set(ratings) - {0}) == 1
            most = prod(rating or self.maximum for rating in ratings)
            is_note = reason.startswith("it is a total") and sum(map(bool, ratings)) < 2
            self.proposal.warn("rows with a rating were left out", row, hides=0 if is_plain or is_note else most)

    def _tell_of_the_whole(self) -> None:
        proposal = self.proposal
        for name in (name for name in self.parsers if name.startswith(RATINGS) and name not in self.worded):
            if not (column := proposal.columns[name]).mostly(partial(self._is_rating, name)):
                # A column on another scale is better left out than squeezed into this one.
                guess = proposal.guess(**{name: None})
                proposal.faults[:] = [f._replace(guess=guess) if f.column is column else f for f in proposal.faults]
        if self.has_words:
            short = {
                name: [pair for pair in own.items() if len(pair[0]) < 40] for name, own in proposal.unexplained.items()
            }
            guess = TableMapping(values={name: dict(pairs[:8]) for name, pairs in short.items()})
            proposal.warn(f"ratings in words give no rank until you say what each stands for, as in `{guess.options}`")
        if BY_PLACE in proposal.evidence.values():
            # The product does not depend on which factor is which, but the weight of the severity does.
            finals = ([getattr(m.action, n, 0) or getattr(m, n) or 1 for n in RATINGS] for _, m in self.modes)
            proposal.warn("check which rating is which", hides=max(map(prod, finals), default=0))
        if any(column.title.isdecimal() for column in proposal.columns.values()):
            proposal.warn("numbers were taken as the header; if they rate a mode, state the rows", hides=inf)

    def _is_rating(self, name: str, text: str) -> bool:
        """Or near to one, as `0` and `3-4` are."""
        own = self._restated(name, text)
        return (whole_number(own) or 0) <= self.maximum and cells.guessed_rating(own, self.maximum) != NOTHING

    def _only_adds_text(self, row: Row, own: dict[str, str]) -> bool:
        spanned = self.merged.get(row.number, {}).keys()
        is_covered = bool(self.factors) and spanned >= {"failure", *self.factors}
        return is_covered and bool(own and self.above and self.modes) and own.keys() <= _FURTHER_TEXTS

    def _no_mode(self, row: Row, own: dict[str, str], position: int) -> str:
        """Why a row is no failure mode, or nothing if it is one."""
        if own.get("failure", "0") == "0" and all(text == "0" for name, text in own.items() if name != "id"):
            self.in_legend = self.in_legend or asides.heads_an_appendix(next(filter(None, row.cells)))
            return "it holds nothing in the columns that are read"
        if position < _HELP_ROWS and not self.above:
            if asides.numbers_the_columns(row):
                return _COLUMN_NUMBERS
            if asides.is_help(own, self.maximum):
                return _HELP
        judged = [name for name in JUDGEMENTS if own.get(name, "").lower() not in _NO_JUDGEMENT]
        first = next(cell for cell in row.cells if cell)
        if asides.is_summary(first, own):
            return "it is a total, a note or a signature"
        rated = sum(whole_number(own[name]) is not None for name in judged) > 1
        label = own.get("failure", first)
        opens_appendix = not judged and label == first and asides.heads_an_appendix(first)
        self.in_legend = (
            self.in_legend or opens_appendix or (not rated and bool(self.above) and asides.heads_a_scale(row))
        )
        if self.in_legend and not (rated and ("rpn" in own or not is_number(label))):
            return _LEGEND
        if asides.is_step(own) and self.in_legend + cells.is_grade(label) + ("rpn" not in own) > 1:
            return _LEGEND
        if self.in_legend and "rpn" not in own:
            self.proposal.warn("what follows the heading of a legend is read as failure modes", row)
        self.in_legend = False
        if not judged and self._is_heading(row, own, position):
            self.above = self._levels(own)[0] if row.number not in self.banners else self._levels({})[0]
            return "it is a heading"
        if any(not own.get(name, "0").isdecimal() for name in ("failure", "cause", *EFFECTS)):
            return ""
        if len(judged) > 1 or (judged and ("failure" in self.merged.get(row.number, ()) or "failure" in own)):
            return ""
        if any(name.endswith("_after") and whole_number(text) for name, text in own.items()):
            if "id" in own and "failure" not in self.places:
                return ""
            after = (cells.rating_in(own.get(f"{name}_after", "")) or self.maximum for name in RATINGS)
            self.proposal.warn("a further action for the mode above was left out", row, hides=prod(after))
        elif "id" in own and "failure" not in self.places and len(own) > 1:
            return ""
        if any(name in own for name in self.levels):
            self.above = self._levels(own)[0]
        return _NO_FAILURE

    def _is_heading(self, row: Row, own: dict[str, str], position: int) -> bool:
        """One text alone may be a mode that is not rated yet, so its merge or its number must show a heading."""
        if row.number in self.banners:
            return True
        if "id" not in own or len(own.keys() - {"id", "rpn", "rpn_after"}) > 1:
            return False
        following = self.table.body[position + 1 : position + 2]
        return any(asides.heads_a_section(own["id"], each.cell(self.places["id"])) for each in following)

    def _unshifted(self, row: Row, given: dict[str, str]) -> dict[str, str]:
        """A separator within a cell shifts the rest of its row, unless the stored product shows that it came late."""
        if not self.table.sheet.encoding or not self.table.header or not any(row.cells[self.table.width :]):
            return given
        ratings = [whole_number(given.get(name, "")) or 0 for name in self.factors]
        if not ratings or (all(ratings) and whole_number(given.get("rpn", "")) == prod(ratings) > 1):
            return given
        if "failure" in self.proposal.settled:
            self.proposal.warn("rows with more cells than the header are kept unrated", row)
        else:
            hint = "put quotation marks around text that holds the separator, or give the last column a header"
            guess = self.proposal.guess(failure=self.proposal.columns.get("failure"))
            self.proposal.fault("has more cells than the header, so they may be shifted", hint, row, guess=guess)
        return {name: text for name, text in given.items() if name in ("id", *TEXTS)}

    def _levels(self, given: dict[str, str]) -> tuple[dict[str, str], bool]:
        """The component and function of a row, and whether they are the last row's. A change ends all below it."""
        levels, same = {}, True
        for name in self.levels:
            text = given.get(name) or (self.above.get(name, "") if same else "")
            same = same and text == self.above.get(name, "")
            levels[name] = text
        return levels, same

    def _completed(self, row: Row, own: dict[str, str]) -> dict[str, str]:
        """Fill the blanks that mean "as above". Occurrence and detection belong to one cause, and need proof."""
        above = self.above
        given = self.merged.get(row.number, {}) | own
        given |= {name: above[name] for name, text in given.items() if name in above and text.lower() in DITTO}
        levels, same_place = self._levels(given)
        given |= levels
        same_failure = same_place and "failure" in above and given.get("failure") in (None, above["failure"])
        if same_failure:
            given = {name: above[name] for name in ("id", "failure", "sign") if name in above} | given
        elif "failure" not in given and "failure" in self.places:
            given["failure"] = UNNAMED
            self.proposal.warn("no failure is named", row)
        if all(given.get(name) in (None, above.get(name)) for name in EFFECTS):
            # On forms that put the effect first, one effect and its severity stand over several failures.
            key = self.places.get("failure", 0)
            leading = {name for name, index in self.places.items() if same_place and index < key}
            same_effect = same_failure or any(name in leading and name in above for name in EFFECTS)
            for name in (*EFFECTS, "severity", "category"):
                if same_effect and name in above and name not in given and (same_failure or name in leading):
                    given[name] = above[name]
                    if name not in EFFECTS:
                        self.proposal.warn(f"a blank {name} was taken from the row above, for the same effect", row)
        self.above = self._confirmed(row, given)
        return self.above

    def _confirmed(self, row: Row, given: dict[str, str]) -> dict[str, str]:
        """Blank ratings are those above if the stored RPN says so, as when merged cells were saved as CSV."""
        blank = {name: self.above.get(name, "") for name in self.factors if name not in given}
        if 0 < len(blank) < len(self.factors) and (stored := whole_number(given.get("rpn", ""))):
            filled = given | blank
            if stored == prod(whole_number(filled[name]) or 0 for name in self.factors):
                self.proposal.warn("a blank rating was taken from the row above, as the stored RPN confirms", row)
                return filled
        return given

    def _restated(self, name: str, text: str) -> str:
        """What the mapping says of a rating holds after the action too, unless it says otherwise there."""
        own = self.proposal.restated(name, text)
        return self.proposal.restated(name.removesuffix("_after"), text) if own == text else own

    def _values(self, row: Row, given: dict[str, str]) -> dict[str, Any]:
        plain = {name: self.plain_ratings.get(given[name]) for name in self.parsers if name in given}
        if self.has_only_ratings and all(plain.values()):
            return plain
        values: dict[str, Any] = {}
        texts = {name: self._restated(name, given[name]) for name in self.parsers if name in given}
        if len(self.factors) > 1 and all(texts.get(name) == "0" for name in self.factors):
            self.proposal.warn("all ratings are 0, so the mode is kept unrated", row)
            texts = {name: text for name, text in texts.items() if name not in RATINGS}
        for name, text in texts.items():
            if text.lower() in NOT_RATED or (text == "0" and name.endswith("_after")):
                continue
            instead = NOTHING
            if name.startswith(RATINGS) and not 0 < (whole_number(text) or 0) <= self.maximum:
                instead = cells.guessed_rating(text, self.maximum, of_detection=name.startswith("detection"))
                if name in self.worded and whole_number(text) is None and text[0] != "#":
                    self.proposal.unexplained.setdefault(name, {})[folded(text)] = instead
                    self.has_words = True
                    if name not in RATINGS and self.factors and not self.worded.intersection(RATINGS):
                        self.proposal.warn("a rating in words after the action is not used", row, hides=inf)
                    continue
            if (value := self.proposal.parsed(row, name, text, self.parsers[name], instead)) is not None:
                values[name] = value
        return values

    def _add(self, row: Row, given: dict[str, str]) -> None:
        values = self._values(row, given)
        self._tell_if_struck(row, values)
        after = {name: values.pop(f"{name}_after") for name in RATINGS if f"{name}_after" in values}
        before = {name: values[name] for name in RATINGS if name in values}
        self._compare(row, given.get("rpn", ""), before, "RPN", final=not after)
        if after:
            self._compare(row, given.get("rpn_after", ""), before | after, "RPN after the action", final=True)
        elif (stored := whole_number(given.get("rpn_after", "")) or 0) not in (0, prod(before.values())):
            self.proposal.warn("a stored RPN after the action has no ratings, and is not used", row, hides=stored)
        if not self.modes and list(before.values()) == [self.maximum] * 3 and not self.literal:
            self.proposal.warn("the first mode has the top ratings throughout; delete it if it is a sample", row)
        values |= {name: given[name] for name in TEXTS if name in given}
        if "subsystem" in self.places or "system" in self.places:
            values["component"] = " / ".join(filter(None, (given.get(n) for n in self.levels if n != "function")))
        text = self.actions.text_of(row, given.get("action", ""))
        acts = after or (text if self.literal else text.lower() not in NOT_RATED)
        values.setdefault("failure", UNNAMED)
        action = Action(text, **after) if acts else None
        mode = FailureMode(given.get("id") or RowId(f"R{row.number}"), action=action, **values)
        self.actions.look_at(row, mode)
        self.modes.append((row.number, mode))

    def _tell_if_struck(self, row: Row, values: dict[str, Any]) -> None:
        """A mode that is withdrawn as a whole cannot help a pass. An action that is withdrawn can."""
        if (struck := self.proposal.struck(row)) and "failure" not in struck and struck & {*values, "action"}:
            self.proposal.warn(STRUCK_THROUGH, row, hides=inf)

    def _compare(self, row: Row, stored: str, ratings: dict[str, int], what: str, *, final: bool) -> None:
        if not stored or (rank := whole_number(stored)) is None:
            return
        if len(ratings) < max(len(self.factors), 2):
            if rank and "rate" not in self.places and not self.worded:
                self.proposal.warn(f"a stored {what} lacks one of its ratings, and is not used", row)
        elif rank != (product := prod(ratings.values())):
            message = f"the stored {what} differs from the product of the ratings, which is used"
            self.proposal.warn(message, row, f" ({stored[:20]}, not {product})", rank if final else 0)

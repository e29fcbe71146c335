"""Applies a proposal to the rows of an FMEDA. What a sheet leaves open counts as dangerous and undetected."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from math import isclose

from silcase.core.errors import InputError, invalid, quoted
from silcase.core.units import Doubted, format_number, format_percent, parse_integer, parse_rate
from silcase.formats.tables.answers import NO, YES
from silcase.formats.tables.doubts import STRUCK_THROUGH, UNKNOWN, Doubts
from silcase.formats.tables.fmeda.columns import (
    FIELDS,
    JUDGEMENTS,
    PATTERNS,
    RATES,
    SHARES,
    SORTED_RATES,
    effect_in,
)
from silcase.formats.tables.fmeda.doubts import (
    ModesOfRow,
    designator,
    listing_columns,
    parts_listed,
    parts_named,
)
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import DITTO, NOT_GIVEN, Column
from silcase.formats.tables.units import Figures, unit_in
from silcase.formats.tables.unread import is_surely_total
from silcase.methods.hardware.fmeda import Effect, PartMode

_ROUNDING = 0.015
"""By how much the shares of one part may exceed the whole."""
AGREEMENT = 0.05
_REST = "(the share that no mode has)"


def _flag(text: str) -> bool:
    if text.casefold() not in YES | NO:
        raise invalid(f"{quoted(text)} is neither yes nor no", "write `yes` or `no`, or say what it stands for")
    return text.casefold() in YES


def _effect(text: str) -> str:
    if not (effect := effect_in(text)):
        raise invalid(f"{quoted(text)} is no known effect", "write `safe`, `dangerous` or `no effect`")
    return effect


@dataclass(slots=True)
class Part:
    name: str
    row: Row
    rate: float | None
    quantity: int
    shares: float = 0.0
    modes: int = 0
    counted: float = 0.0
    """The rate of its modes so far."""
    related: bool | None = None
    """Whether it bears on safety, if the sheet says."""
    is_counted: bool = False
    """Whether the sheet states its quantity."""
    other_names: dict[Column, str] = field(default_factory=dict)
    """What further columns call it, as a designator does beside a block or a kind of part."""
    listed: int = 1
    """The most designators that any unused column lists for it."""
    may_count: int = 1
    """The quantity of the part above, if this may be the same one or share its block's."""


class Rows:
    """Reads one table. With `as_doubted`, a rate whose unit is in doubt is taken per hour."""

    def __init__(self, proposal: Proposal, *, as_doubted: bool = False) -> None:
        self.proposal, self.as_doubted, columns = proposal, as_doubted, proposal.columns
        main = next((unit_in("rate", columns[name].title) for name in RATES if name in columns), None)
        self.figures = {name: Figures(proposal, name, "fraction") for name in SHARES if name in columns}
        for name in filter(columns.__contains__, RATES):
            is_check = name in SORTED_RATES and not unit_in("rate", columns[name].title)
            self.figures[name] = Figures(proposal, name, "rate", main if is_check and self._has_own_rates else None)
        self.naming = [each for each in proposal.spare() if PATTERNS.field_of(each.title) == "part"]
        self.listing = listing_columns(proposal)
        self.rated: set[str] = set()
        self.unrated: list[tuple[Row, str]] = []
        """The designators that stand in those further columns, on rows with modes and on rows with no rate."""
        self.doubt = ""
        self.part: Part | None = None
        self.modes: list[PartMode] = []
        self.by_row: list[ModesOfRow] = []
        self.totals: list[Row] = []
        self.parts: list[Part] = []
        self.disputed = 0.0
        """The rate that counts as safe or detected, and may be neither."""

    @property
    def _has_own_rates(self) -> bool:
        return not self.proposal.columns.keys().isdisjoint(("part_rate", "mode_rate"))

    def _value(self, row: Row, name: str) -> float | None:
        value = self.figures[name].value(row) if name in self.figures else None
        if isinstance(value, Doubted):
            self.doubt = self.doubt or value.reason
            return value.worse if self.as_doubted else value
        return value

    def _is(self, row: Row, name: str, *, worse: bool) -> bool | None:
        """None with no such column. A blank is a no only in a column that marks nothing but the yes."""
        proposal = self.proposal
        if name not in proposal.columns:
            return None
        if text := proposal.cell(row, name):
            return proposal.parsed(row, name, text, _flag, "yes" if worse else "no")
        column = proposal.columns[name]
        is_dash = bool(row.cell(column.index))
        if worse and not is_dash and not (column.values and NO.isdisjoint(map(str.casefold, column.values))):
            proposal.warn(f"a blank in column {column} counts as yes", row)
            return True
        return False

    def _judged(self, row: Row, part: Part) -> tuple[Effect, float]:
        """A mode's effect and coverage. Where columns disagree, the worse counts."""
        proposal = self.proposal
        word = (
            proposal.parsed(row, "effect", text, _effect, "dangerous") if (text := proposal.cell(row, "effect")) else ""
        )
        is_marked = any(proposal.cell(row, name).casefold() in YES for name in JUDGEMENTS)
        if part.related is False and word in ("", "safe", "no effect") and not is_marked:
            return "no effect", 0.0
        marks = [self._is(row, name, worse=True) for name in ("dangerous", "violates_goal")]
        if not any(marks) and word in ("safe", "no effect"):
            return "safe" if word == "safe" else "no effect", 0.0
        if not any(marks) and not word:
            if False in marks:
                return "harmless" if part.related or "safety_related" not in proposal.columns else "no effect", 0.0
            proposal.warn("modes with no stated effect count as dangerous", row)
        coverage, detected = self._value(row, "dc"), self._is(row, "detected", worse=False)
        if word == "undetected" or detected is False:
            return "dangerous", 0.0
        is_claimed = word == "detected" or (detected and "dc" not in proposal.columns)
        return "dangerous", coverage if coverage is not None else float(bool(is_claimed))

    def _end_part(self) -> None:
        part, proposal = self.part, self.proposal
        if not part or not part.modes or proposal.faults:
            return
        if "mode_ratio" not in proposal.columns:
            rest = (part.rate or 0.0) * part.quantity - part.counted
            if "mode_rate" in proposal.columns and rest > AGREEMENT * part.counted and part.related is not False:
                proposal.doubt("the modes of a part fall short of its rate", part.row, Doubts(rate=rest))
                self.disputed += rest
        elif part.shares > 1 + _ROUNDING:
            message = f"the shares of {quoted(part.name)} add up to {format_percent(part.shares)}"
            proposal.fault(message, "correct them, or give each part its own name", part.row, "mode_ratio")
        elif part.shares < 1 - 1e-9 and part.rate and part.related is not False:
            self.modes.append(PartMode(part.name, _REST, part.rate * part.quantity * (1 - part.shares), "dangerous"))
            detail = f" ({format_percent(part.shares)})"
            proposal.warn(
                "where a part's shares are below 100 %, the rest is dangerous and undetected", part.row, detail
            )

    def _other_names(self, row: Row) -> dict[Column, str]:
        cells = {column: row.cell(column.index) for column in self.naming}
        return {column: text for column, text in cells.items() if text.lower() not in NOT_GIVEN | DITTO}

    def _count_from(self, above: Part, renamed: list[Column]) -> int:
        """A quantity that stands left of a part's own name may be that of its whole block."""
        quantity = self.proposal.columns.get("quantity")
        if not renamed:
            return above.quantity if above.is_counted else self._most_parts(above)
        if quantity and quantity.index < renamed[0].index:
            return above.quantity if above.is_counted else above.may_count
        return 1

    def _part_of(self, row: Row) -> Part:
        """A blank name is that above. A name may come again for another part, once the shares are complete."""
        proposal, part = self.proposal, self.part
        name, rate = proposal.cell(row, "part") or (part.name if part else ""), self._value(row, "part_rate")
        count = partial(parse_integer, least=0, most=10**6)
        quantity = proposal.parsed(row, "quantity", text, count) if (text := proposal.cell(row, "quantity")) else None
        is_full = part and part.shares > 1 - _ROUNDING and (rate is not None or "part_rate" not in proposal.columns)
        starts_anew = is_full and (self._value(row, "mode_ratio") or 0) > _ROUNDING
        names, has_shares = self._other_names(row), "mode_ratio" in proposal.columns
        renamed = [column for column, text in names.items() if part and part.other_names.get(column, text) != text]
        # Within one block, a part with no modes must not vanish into the next one of the same rate.
        starts_anew = starts_anew or bool(part and renamed and rate and part.rate and not part.shares and has_shares)
        if not part or name != part.name or starts_anew or rate not in (None, part.rate):
            self._end_part()
            above, part = part, Part(name, row, rate, 1)
            if above and (name == above.name or name.lower() in DITTO) and (renamed or not starts_anew):
                part.may_count = self._count_from(above, renamed)
            self.part = part
            self.parts.append(part)
        part.other_names |= names
        part.listed = max([part.listed, *(parts_listed(row.cell(each.index)) for each in self.listing)])
        if quantity is not None:
            if quantity > 1 and part.shares and not part.is_counted:
                proposal.doubt("a quantity is not applied to the modes of its part that stand above it", row)
            part.quantity, part.is_counted = quantity, True
        if proposal.cell(row, "safety_related"):
            part.related = self._is(row, "safety_related", worse=True)
        return part

    def _rate(self, row: Row, part: Part) -> float | None:
        proposal = self.proposal
        own, share = self._value(row, "mode_rate"), self._value(row, "mode_ratio")
        part.modes, part.shares = part.modes + 1, part.shares + (share or 0.0)
        has_shares = "mode_ratio" in proposal.columns
        if part.rate is not None and (share is not None or (own is None and not has_shares)):
            if not has_shares and part.modes == 2:
                guess = proposal.guess(part_rate=None, mode_rate=proposal.columns["part_rate"])
                message = f"{quoted(part.name)} has several modes, and no column gives their shares of its rate"
                proposal.fault(message, "add a column `Distribution`", row, "part_rate", guess)
            rate = part.rate * part.quantity * (1.0 if share is None else share)
            if own is not None and not any(isclose(own * n, rate, rel_tol=AGREEMENT) for n in (1, part.quantity)):
                message = f"the rate of this mode is not that of its part times its share, {format_number(rate)} /h"
                guess = proposal.guess(**{"mode_rate" if own < rate else "part_rate": None})
                proposal.fault(message, "correct one of them", row, "mode_rate", guess)
            return rate
        if own is not None:
            part.rate = own / share if share and "part_rate" not in proposal.columns else part.rate
            return own * part.quantity
        return None

    def _sorted(self, row: Row, mode: PartMode, whole: float | None) -> Iterator[PartMode]:
        """Of a sheet that states each row's safe, detected and undetected rates, and no effect."""
        count = self.part.quantity if self.part else 1
        undetected, detected, safe, *safe_parts = (count * (self._value(row, name) or 0.0) for name in SORTED_RATES)
        if safe := safe or sum(safe_parts):
            yield replace(mode, rate=safe, effect="safe")
        if dangerous := undetected + detected:
            yield replace(mode, rate=dangerous, effect="dangerous", coverage=detected / dangerous)
        rest = (whole or 0.0) - safe - dangerous
        if safe + dangerous and rest > AGREEMENT * (safe + dangerous) and not self.proposal.cell(row, "lambda_du"):
            self.proposal.doubt("λDU is blank, and the other rates fall short of the mode's", row, Doubts(rate=rest))
        if not safe + dangerous:
            is_open = not any(self.proposal.cell(row, name) for name in SORTED_RATES)
            if is_open:
                self.proposal.warn("modes with no stated effect count as dangerous", row)
            yield replace(mode, rate=whole or 0.0, effect="dangerous" if is_open else "no effect")

    def _checked(self, row: Row, mode: PartMode) -> PartMode:
        """The sheet's own λDU counts where it is higher."""
        stored = self._value(row, "lambda_du") or 0.0
        if stored <= mode.undetected * (1 + 1e-9):
            return mode
        if stored > mode.undetected * (1 + AGREEMENT):
            self.proposal.warn("the stored λDU is higher than the other cells give, and is used", row)
        rate = max(mode.rate, stored) if mode.effect == "dangerous" else stored
        return replace(mode, rate=rate, effect="dangerous", coverage=1 - stored / rate)

    def _add(self, row: Row) -> None:
        proposal, faults = self.proposal, len(self.proposal.faults)
        part = self._part_of(row)
        if not any(
            proposal.cell(row, name)
            for name in FIELDS
            if name not in ("part", "part_rate", "quantity", "safety_related")
        ):
            if not proposal.cell(row, "part_rate"):
                proposal.left_out.append((row.number, "it is a heading or a note"))
                if part.related is not False and part.quantity:
                    self.unrated += [(row, designator(name)) for name in self._other_names(row).values()]
                return
            if "mode_ratio" in proposal.columns:
                # The modes may follow below. If none do, the whole rate is left over.
                part.modes += part.related is not False
                return
        rate, mode = self._rate(row, part), PartMode(part.name, proposal.cell(row, "failure"), 0.0, "dangerous")
        part.counted += rate or 0.0
        is_sorted = "lambda_du" in proposal.columns and proposal.columns.keys().isdisjoint(JUDGEMENTS)
        if is_sorted and (rate is not None or any(proposal.cell(row, name) for name in SORTED_RATES)):
            self._keep(row, list(self._sorted(row, mode, rate)))
            return
        effect, coverage = self._judged(row, part)
        if rate is None and effect != "no effect" and len(proposal.faults) == faults:
            proposal.fault(
                "this mode has no rate, or no share of its part's", "fill it in, or state the rows to read", row
            )
        latent, covered = self._is(row, "second_fault", worse=True), self._value(row, "latent_coverage")
        second = latent or (latent is None and covered is not None and effect != "no effect")
        mode = PartMode(mode.part, mode.failure, rate or 0.0, effect, coverage, second, covered or 0.0)
        self._keep(row, [mode := self._checked(row, mode)])
        self._compare_credit(row, mode, part.quantity)

    def _compare_credit(self, row: Row, mode: PartMode, quantity: int) -> None:
        """The sheet's own λDD or λS may be less than the effect and the coverage give."""
        names = {"dangerous": SORTED_RATES[1:2], "safe": SORTED_RATES[2:]}.get(mode.effect, ())
        stored = 0.0
        for name in (each for each in names if self.proposal.cell(row, each)):
            with suppress(InputError):
                stored += quantity * parse_rate(self.figures[name].written(self.proposal.cell(row, name)))
        if stored and (short := mode.rate - mode.undetected - stored) > AGREEMENT * stored:
            self.proposal.doubt("the stored λDD or λS is lower than the other cells give", row, Doubts(rate=short))
            self.disputed += short

    def _keep(self, row: Row, modes: list[PartMode]) -> None:
        self.modes += modes
        whole = (self.part.rate or 0.0) * self.part.quantity if self.part else 0.0
        self.by_row.append(ModesOfRow(self.proposal, row, modes, whole))
        self.rated |= {designator(name) for name in self.part.other_names.values()} if self.part else set()
        if (struck := self.proposal.struck(row)) and struck.isdisjoint(("part", "failure")):
            # The mode stands, and so may be dangerous and undetected as a whole.
            worst = UNKNOWN if struck & {*RATES, "quantity", "mode_ratio"} else Doubts(rate=sum(m.rate for m in modes))
            self.proposal.doubt(STRUCK_THROUGH, row, worst)
            self.disputed += sum(mode.rate - mode.undetected for mode in modes)
        self._doubt_if_several(row, sum(mode.undetected for mode in modes))
        is_judged = not self.proposal.columns.keys().isdisjoint(JUDGEMENTS)
        sources = ("part_rate", "mode_rate") if is_judged else ("lambda_du",)
        if not is_judged or modes[0].effect == "dangerous":
            for name in filter(self.figures.__contains__, sources):
                self.figures[name].doubt_if_rounded_away(row)

    @staticmethod
    def _most_parts(part: Part) -> int:
        return max(part.may_count, part.listed, *map(parts_named, (part.name, *part.other_names.values())))

    def _doubt_if_several(self, row: Row, undetected: float) -> None:
        part = self.part
        is_open = undetected and part and not part.is_counted and "quantity" not in self.proposal.settled
        if part and is_open and (others := self._most_parts(part) - 1):
            message = "a row names several parts with no quantity, and its rate may be that of each"
            if part.may_count > others:
                message = "a row with a rate of its own does not take the quantity above it"
            self.proposal.doubt(message, row, Doubts(rate=others * undetected))

    def read(self, rows: Iterable[Row] | None = None) -> list[PartMode]:
        proposal = self.proposal
        for row in () if proposal.faults else rows or proposal.table.filled_rows():
            names = [proposal.cell(row, name) for name in ("part", "failure")]
            has_effect = any(proposal.cell(row, name) for name in JUDGEMENTS)
            if is_surely_total(row) and not all(names) and not has_effect:
                proposal.left_out.append((row.number, "it is a total"))
                self.totals.append(row)
            elif not proposal.is_shifted(row):
                self._add(row)
        self._end_part()
        return self.modes

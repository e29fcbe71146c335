"""A Markov graph, and the PFD over time. A study may need thousands, so they are drawn without Matplotlib."""

import math
from collections import Counter
from collections.abc import Sequence

from silcase.hardware.model import MarkovGraph
from silcase.report.figures.canvas import ACCENT, ALERT, INK, MUTED, PAGE_WIDTH, PALE, PALE_ALERT, Canvas, fit
from silcase.sil import PFD_EDGES
from silcase.units import HOURS_PER_YEAR, Hours, format_number

_NODE_X, _NODE_Y = 46, 16


def _positions(graph: MarkovGraph) -> dict[str, tuple[float, float]]:
    """Columns by the number of transitions from the first state; dangerous states further right."""
    depth = {graph.states[0]: 0}
    for _ in graph.states:
        for source, target in (*(arrow[:2] for arrow in graph.transitions), *graph.restores):
            if source in depth:
                depth.setdefault(target, depth[source] + 1)
    last_sound = max(level for state, level in depth.items() if state not in graph.dangerous)
    column = {state: last_sound + 1 if state in graph.dangerous else depth.get(state, 0) for state in graph.states}
    heights, seen = Counter(column.values()), Counter[int]()
    pitch = min(280, (PAGE_WIDTH - 2 * _NODE_X - 20) / (last_sound + 1))
    positions = {}
    for state, place in column.items():
        positions[state] = (
            _NODE_X + 10 + pitch * place,
            60 + 96 * (seen[place] + (max(heights.values()) - heights[place]) / 2),
        )
        seen[place] += 1
    return positions


def _arrow(canvas: Canvas, start: tuple[float, float], end: tuple[float, float], label: str, test: bool) -> None:
    (x1, y1), (x2, y2) = start, end
    length = math.hypot(x2 - x1, y2 - y1)
    bend = (0.26 if test else 0.13) * min(length, 330) * (2.6 if x1 == x2 and test else 1)
    cx, cy = (x1 + x2) / 2 + bend * (y2 - y1) / length, (y1 + y2) / 2 - bend * (x2 - x1) / length

    def rim(x: float, y: float) -> tuple[float, float]:
        scale = 1 / max(abs(cx - x) / _NODE_X, abs(cy - y) / _NODE_Y)
        return x + (cx - x) * scale, y + (cy - y) * scale

    (x1, y1), (x2, y2), colour = rim(x1, y1), rim(x2, y2), ACCENT if test else MUTED
    canvas.path(f"M{x1:.1f} {y1:.1f}Q{cx:.1f} {cy:.1f} {x2:.1f} {y2:.1f}", stroke=colour, dashed=test)
    angle = math.atan2(cy - y2, cx - x2)
    wings = "".join(
        f"L{x2 + 8 * math.cos(angle + turn):.1f} {y2 + 8 * math.sin(angle + turn):.1f}" for turn in (-0.35, 0.35)
    )
    canvas.path(f"M{x2:.1f} {y2:.1f}{wings}z", colour, colour)
    if label:
        x, y = 0.16 * x1 + 0.48 * cx + 0.36 * x2, 0.16 * y1 + 0.48 * cy + 0.36 * y2
        canvas.rect(x - 2.8 * len(label), y - 5, 5.6 * len(label), 10, "#fff", "none")
        canvas.text(x, y, label, 8.5)


def state_graph(graph: MarkovGraph) -> str:
    canvas, at = Canvas(), _positions(graph)
    for old, new in graph.restores:
        if old != new:
            _arrow(canvas, at[old], at[new], "", True)
    for source, target, rate in graph.transitions:
        _arrow(canvas, at[source], at[target], format_number(rate), False)
    for state, (x, y) in at.items():
        dangerous = state in graph.dangerous
        with canvas.tooltip(state):
            canvas.rect(x - _NODE_X, y - _NODE_Y, 2 * _NODE_X, 2 * _NODE_Y, PALE_ALERT if dangerous else PALE, INK, 8)
            canvas.text(x, y, fit(state, 2 * _NODE_X - 4, 9, 2), 9, bold=dangerous)
    return canvas.svg(max(x for x, _ in at.values()) + _NODE_X + 30, max(y for _, y in at.values()) + 60)


def pfd_chart(curve: Sequence[tuple[Hours, float]], average: float) -> str:
    left, right, top, bottom = 46, PAGE_WIDTH - 56, 8, 178
    horizon, peak = curve[-1][0], max(average, *(value for _, value in curve), 1e-30)
    high = min(0, math.floor(math.log10(peak)) + 1)
    low = min(high - 3, math.floor(math.log10(max(average, 1e-30))) - 1)

    def y(value: float) -> float:
        return round(bottom - (bottom - top) * (math.log10(max(value, 10.0**low)) - low) / (high - low), 1)

    canvas = Canvas()
    for power in range(low, high):
        level = sum(10.0**power * 3 < edge for edge in PFD_EDGES)
        upper, lower = y(10.0 ** (power + 1)), y(10.0**power)
        canvas.rect(left, upper, right - left, lower - upper, PALE if level % 2 else "#fff", "#d5dae0", 0)
        canvas.text(right + 6, (upper + lower) / 2, f"SIL {level}" if level else "no SIL", 10, "start", fill=MUTED)
    for power in range(low, high + 1):
        canvas.text(left - 5, y(10.0**power), format_number(10.0**power), 9.5, "end", fill=MUTED)
    unit, name = (
        (HOURS_PER_YEAR, "years") if horizon > 1.5 * HOURS_PER_YEAR else (730, "months") if horizon > 1500 else (1, "h")
    )
    span = horizon / unit * (1 + 1e-6)
    tick = next(
        size * 10.0**power for power in range(-6, 16) for size in (1, 2, 5) if span / (size * 10.0**power) <= 12
    )
    for index in range(int(span / tick) + 1):
        x = round(left + (right - left) * index * tick / span, 1)
        canvas.line((x, bottom), (x, bottom + 4), stroke=MUTED)
        canvas.text(x, bottom + 12, format_number(index * tick), 9.5, fill=MUTED)
    canvas.text(right + 16, bottom + 12, name, 9.5, "start", fill=MUTED)
    canvas.line(
        *((round(left + (right - left) * time / horizon, 1), y(value)) for time, value in curve),
        stroke=ACCENT,
        width=1.5,
    )
    canvas.line((left, y(average)), (right, y(average)), stroke=ALERT, dashed=True)
    return canvas.svg(PAGE_WIDTH, bottom + 22)

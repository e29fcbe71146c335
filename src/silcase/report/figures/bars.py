"""Bar charts with a label on every bar."""

from collections.abc import Sequence

from silcase.report.figures.canvas import ACCENT, PAGE_WIDTH, PALE, Canvas, fit
from silcase.units import format_percent

_LABEL, _ROW = 190, 22


def share_chart(shares: Sequence[tuple[str, float]]) -> str:
    canvas, track = Canvas(), PAGE_WIDTH - _LABEL - 80
    for row, (label, share) in enumerate(sorted(shares, key=lambda item: -item[1])):
        middle = _ROW * (row + 0.5)
        with canvas.tooltip(label):
            canvas.text(_LABEL - 8, middle, fit(label, _LABEL - 10), anchor="end")
        canvas.rect(_LABEL, middle - 7, track, 14, PALE, "none", 0)
        canvas.rect(_LABEL, middle - 7, round(track * share, 1), 14, ACCENT, "none", 0)
        canvas.text(_LABEL + track + 8, middle, format_percent(share), anchor="start")
    return canvas.svg(PAGE_WIDTH, _ROW * len(shares))

"""The residual error of a CRC."""

from silcase.crc.results import CrcAnalysis
from silcase.report.figures.canvas import ACCENT, ALERT, INK, MUTED, PALE
from silcase.report.figures.plot import label_axes, new_figure, to_svg
from silcase.units import format_number


def residual_curve(analysis: CrcAnalysis) -> str:
    result, worst, width = analysis.at_worst_length, analysis.worst, analysis.polynomial.width
    floor = max(min(worst.probability, 2.0**-width) * 1e-5, 1e-300)
    shown = [point for point in result.curve if point[1] >= floor * 1e-3]
    with new_figure() as figure:
        axes = figure.subplots()
        axes.axvspan(analysis.max_ber, 0.5, color=PALE, zorder=0, label="above the highest rate assumed")
        axes.loglog(*zip(*shown, strict=True), color=ACCENT, linewidth=1.8, label="exact")
        axes.axhline(2.0**-width, color=MUTED, linestyle="--", linewidth=1, label=f"2^-{width}")
        axes.plot(*zip(*result.grid, strict=True), "o", color=INK, mfc="white", label="the standard's grid")
        peak = f"peak: {format_number(worst.probability)} at p = {format_number(worst.p)}"
        axes.plot(worst.p, worst.probability, "v", color=ALERT, markersize=6, label=peak)
        axes.set(xlim=(shown[0][0], 0.5), ylim=(floor, 8 * max(2.0**-width, *(value for _, value in shown))))
        label_axes(axes, "bit error rate p", "residual error probability")
        figure.legend(loc="outside lower center", ncols=3)
        return to_svg(figure)

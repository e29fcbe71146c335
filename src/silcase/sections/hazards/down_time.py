"""Failures of a high-demand protection that last longer than half the time to its renewal."""

from silcase.core.sil import Mode
from silcase.core.units import Hours
from silcase.sections.functions.kinds.graph import Graph
from silcase.sections.functions.kinds.kind import Figures
from silcase.sections.functions.result import FunctionResult

_ROUNDING = 1.001


def _mean_down_time(found: Figures) -> Hours:
    """A graph may fail mostly just after a test. A device may wait for its repair while the process runs."""
    part = found.subsystem
    if isinstance(part, Graph):
        return part.calculate(Mode.LOW_DEMAND).value / found.figure if found.figure else 0.0
    devices = () if part.without_trip() else part.devices
    return max((each.maintenance.mttr for each in devices if each.lambda_dd and each.maintenance), default=0.0)


def long_down_time(result: FunctionResult) -> Hours:
    """The longest mean time for which such failures last. It is 0 if there are none."""
    if not (renewal := result.function.renewal):
        return 0.0
    longest = max(map(_mean_down_time, result.subsystems.values()))
    return longest if longest > _ROUNDING * renewal / 2 else 0.0

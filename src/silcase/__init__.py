"""An open functional-safety workbench. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from silcase.errors import InputError, LimitError
from silcase.version import __version__

if TYPE_CHECKING:
    from silcase.assessment.study import Assessment, assess
    from silcase.report.json_study import to_json
    from silcase.report.study import write_report
    from silcase.study.loader import load
    from silcase.study.model import Study

__all__ = [
    "Assessment",
    "InputError",
    "LimitError",
    "Study",
    "__version__",
    "assess",
    "load",
    "to_json",
    "write_report",
]

# Imported on first use, so that a command pays only for what it needs.
_HOMES = {
    "Assessment": "assessment.study",
    "Study": "study.model",
    "assess": "assessment.study",
    "load": "study.loader",
    "to_json": "report.json_study",
    "write_report": "report.study",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'silcase' has no attribute {name!r}")
    return getattr(import_module(f"silcase.{_HOMES[name]}"), name)

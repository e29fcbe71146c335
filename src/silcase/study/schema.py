"""The top level of a study."""

from typing import Annotated

from pydantic import Field

from silcase.errors import invalid, quoted
from silcase.study.devices import DeviceSpec
from silcase.study.event_trees import EventTreeSpec
from silcase.study.fields import Described, Name, Several, Text, scalar
from silcase.study.fmeca import FmecaSpec
from silcase.study.functions import FunctionSpec
from silcase.study.hazards import HazardSpec
from silcase.study.links import LinkSpec
from silcase.study.trees import TreeSpec
from silcase.version import __version__

FORMAT = 1


def parse_format(text: str) -> int:
    if text not in (str(FORMAT), f"{FORMAT}.0"):
        newer = text.isascii() and text.isdigit() and text.lstrip("0") > str(FORMAT)
        hint = "upgrade silcase to open this study" if newer else f"write `format: {FORMAT}`"
        raise invalid(f"{quoted(text)} is not a format that silcase {__version__} reads", hint)
    return FORMAT


class HeadSpec(Described):
    format: Annotated[int, scalar(parse_format, str(FORMAT))]
    """The version of the study format: write `format: 1` at the top."""
    revision: Text = ""
    """The study's revision, for the report."""
    date: Text = ""
    """The date of that revision."""
    author: Text = ""
    """Who wrote the study."""
    approval: Text = ""
    """Who approved it, and when."""


class StudySpec(HeadSpec):
    """A silcase study."""

    devices: dict[str, DeviceSpec] = Field(default_factory=dict)
    """Equipment, by name."""
    device_files: Several[Name] = Field(default_factory=list)
    """CSV files or workbooks that hold more devices, one a row."""
    links: dict[str, LinkSpec] = Field(default_factory=dict)
    """Communication links, by name."""
    functions: dict[str, FunctionSpec] = Field(default_factory=dict)
    """Safety functions, by name."""
    hazards: dict[str, HazardSpec] = Field(default_factory=dict)
    """Hazards, by name."""
    trees: dict[str, TreeSpec] = Field(default_factory=dict)
    """Fault trees and block diagrams, by name."""
    event_trees: dict[str, EventTreeSpec] = Field(default_factory=dict)
    """Event trees, by name."""
    fmeca: dict[str, FmecaSpec] = Field(default_factory=dict)
    """Analyses of failure modes, by name."""


SECTIONS = tuple(name for name in StudySpec.model_fields if name not in (*HeadSpec.model_fields, "device_files"))

"""An FMECA after loading."""

from dataclasses import dataclass, field

from silcase.core.about import About
from silcase.core.findings import Finding
from silcase.core.questions import Answers
from silcase.formats.tables.account import Account
from silcase.methods.fmeca.model import Fmeca


@dataclass(frozen=True, slots=True)
class FmecaItem:
    fmeca: Fmeca
    worksheet: Account | None = None
    about: About = field(default_factory=About)
    accepted: Answers = field(default_factory=dict)
    gaps: tuple[Finding, ...] = ()
    suspected_ranks: tuple[float, ...] = ()
    """On the worse reading of a worksheet: the RPNs of what may have been passed over, infinite where unknown."""

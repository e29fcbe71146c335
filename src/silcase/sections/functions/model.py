"""A safety function after loading."""

from dataclasses import dataclass, field

from silcase.core.about import About
from silcase.core.findings import Key
from silcase.core.questions import Answers
from silcase.core.sil import Mode, Target
from silcase.core.units import Hours, PerHour
from silcase.methods.hardware.architecture import Route
from silcase.methods.hardware.model import Maintenance
from silcase.methods.security import Security
from silcase.sections.functions.kinds.kind import Method, Subsystem
from silcase.sections.functions.requirements import NONE_STATED, Requirements
from silcase.sections.links.section import LINKS


@dataclass(frozen=True, slots=True)
class BetaElsewhere:
    tags: frozenset[str]
    beta: float
    beta_d: float
    owner: str


@dataclass(frozen=True, slots=True)
class WorstUpkeep:
    test_coverage: float
    mission: Hours
    mttr: Hours
    mrt: Hours
    test_duration: Hours
    outage: float
    """Of all its tests together, if its users state several intervals."""
    useful_life: Hours | None
    diagnostic_interval: Hours
    partial_coverage: float
    """Of the partial tests that are stated."""
    with_outage: Maintenance | None
    """That of the user whose tests keep it out longest, for a user that needs no tests and states none."""


@dataclass(frozen=True)
class SafetyFunction:
    mode: Mode
    subsystems: tuple[Subsystem, ...]
    target: Target | None = None
    links: tuple[str, ...] = ()
    security: Security | None = None
    about: About = field(default_factory=About)
    security_about: About = field(default_factory=About)
    method: Method = "worst"
    route: Route = "1H"
    accepted: Answers = field(default_factory=dict)
    process_safety_time: Hours | None = None
    requirements: Requirements = NONE_STATED
    demands: PerHour | None = None
    """How often its hazards call on it at most. It is set only where a diagnostic interval makes it matter."""
    shared_tags: frozenset[str] = frozenset()
    """Those that another function or tree has too."""
    longest_intervals: tuple[tuple[str, Hours], ...] = ()
    """Of the tags that set one."""
    worst_upkeeps: tuple[tuple[str, WorstUpkeep], ...] = ()
    """Of the tags that have several users."""
    betas_elsewhere: tuple[BetaElsewhere, ...] = ()
    """What other groups state of the tags that it votes, or of the events of its trees."""
    unknown_because: str = ""
    """On a worse reading, why it has no figure."""

    @property
    def tags(self) -> list[str]:
        return [tag for part in self.subsystems for tag in part.tags]

    @property
    def response_times(self) -> tuple[Hours, bool]:
        """The sum over its subsystems, and whether each is known."""
        times = [part.response_times for part in self.subsystems]
        return sum(time for time, _ in times), all(whole for _, whole in times)

    @property
    def rests_on(self) -> list[Key]:
        links = [(LINKS.key, name) for name in self.links]
        return list(dict.fromkeys([*links, *(key for part in self.subsystems for key in part.rests_on)]))

    @property
    def renewal(self) -> Hours | None:
        times = [part.renewal for part in self.subsystems]
        return max(filter(None, times)) if all(times) else None

    @property
    def longest_proof_test(self) -> Hours | None:
        return max((interval for subsystem in self.subsystems for interval in subsystem.proof_tests), default=None)

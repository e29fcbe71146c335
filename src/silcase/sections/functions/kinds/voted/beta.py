"""The keys for a group's common cause."""

from typing import Annotated, Any, NamedTuple

from pydantic import Discriminator, Tag

from silcase.core.errors import invalid, quoted
from silcase.core.questions import Code
from silcase.core.units import Doubted, parse_number
from silcase.methods.hardware.beta import BetaModel, scored_betas, voting_factor
from silcase.methods.hardware.model import Voting
from silcase.schema.beta import Beta
from silcase.schema.field_data import plain_or_keys
from silcase.schema.fields import Keys, scalar, words
from silcase.schema.place import Place


def _score(most: float, example: str) -> Any:
    def parse(text: str) -> float:
        if not 0 <= (score := parse_number(text)) <= most:
            raise invalid(f"{quoted(text)} is not a score from 0 to {most:g}", "take it from annex D of IEC 61508-6")
        return score

    return scalar(parse, example)


class ScoresSpec(Keys):
    x: Annotated[float, _score(200, "30")]
    """The sum of the X scores of IEC 61508-6 annex D."""
    y: Annotated[float, _score(200, "25")]
    """The sum of its Y scores."""
    z: Annotated[float, _score(2, "1")] = 0.0
    """Its Z, for the coverage and frequency of diagnostics. By default 0."""


class BetaKeys(Keys):
    beta: (
        Annotated[Annotated[Beta, Tag("<text>")] | Annotated[ScoresSpec, Tag("<keys>")], Discriminator(plain_or_keys)]
        | None
    ) = None
    """Share of undetected failures that strike all channels at once. Redundant channels need it."""
    beta_d: Beta | None = None
    """The same for detected failures. By default the same as beta."""
    beta_model: Annotated[BetaModel, words("none", "iec", "pds")] | None = None
    """The table of factors by which β and βD follow the voting. By default none."""


class Betas(NamedTuple):
    """As the study states them, before any factor."""

    beta: float = 0.0
    beta_d: float = 0.0
    model: BetaModel = "none"
    origin: str = ""
    may_lack_factor: bool = False
    """Whether they come from scores, and the study does not say which factor for the voting applies."""

    def factor(self, voting: Voting) -> float:
        return voting_factor(self.model, voting) or 1.0

    def at(self, voting: Voting) -> dict[str, float]:
        """Those that count for the voting."""
        betas = {"beta": self.beta, "beta_d": self.beta_d}
        if self.may_lack_factor and (factor := voting_factor("iec", voting) or 1.0) > 1:
            reason = f"scores give the β of two channels, which `beta_model: iec` raises {factor:g} times for {voting}"
            return {key: _or_times(beta, factor, reason) for key, beta in betas.items()}
        if (factor := self.factor(voting)) == 1:
            return betas
        return {key: scaled(beta, factor) for key, beta in betas.items()}


def _or_times(beta: float, factor: float, reason: str) -> float:
    return beta if isinstance(beta, Doubted) else Doubted.of(beta, min(beta * factor, 1.0), Code.COMMON_CAUSE, reason)


def scaled(beta: Any, factor: float) -> Any:
    if isinstance(beta, Doubted):
        return Doubted.of(min(beta * factor, 1.0), min(beta.worse * factor, 1.0), beta.code, beta.reason)
    return min(beta * factor, 1.0) if isinstance(beta, float) else (beta * factor).clip(max=1.0)


def read_betas(spec: Any, voting: Voting, place: Place, role: str, model: BetaModel = "none") -> Betas:
    """`model` is that of the group around it."""
    if voting.fault_tolerance and spec.beta is None:
        place.fault(
            f"{quoted(voting)} is redundant and has no `beta`",
            "add the share of failures with a common cause, such as `beta: 10 %`",
            lacks=("beta",),
        )
    model = spec.beta_model or model
    if voting_factor(model, voting) is None:
        (place / "beta_model").fault(
            f"the table of `{model}` has no factor for {voting}", "write `beta_model: none`, and a β for this voting"
        )
    if not isinstance(scores := spec.beta, ScoresSpec):
        return Betas(spec.beta or 0.0, spec.beta or 0.0 if spec.beta_d is None else spec.beta_d, model)
    beta, beta_d = scored_betas(scores.x, scores.y, scores.z, is_logic=role == "logic")
    table = "logic" if role == "logic" else "field devices"
    origin = f"X = {scores.x:g}, Y = {scores.y:g} and Z = {scores.z:g}, in the table for {table}"
    may_lack_factor = model == "none" and spec.beta_model is None
    return Betas(beta, beta_d if spec.beta_d is None else spec.beta_d, model, origin, may_lack_factor)

"""The rate and the level of each link."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import TYPE_CHECKING

from silcase.core import questions
from silcase.core.findings import Finding, sentences
from silcase.core.questions import Outcome
from silcase.core.sil import COMMUNICATION_EDGES, PFH_EDGES, band
from silcase.core.units import PerHour, format_number
from silcase.methods.crc.check import Check, Composite
from silcase.methods.crc.effort import stand_in
from silcase.methods.crc.lengths import lengthened
from silcase.methods.crc.limits import MAX_LENGTH
from silcase.methods.crc.results import CrcAnalysis
from silcase.methods.links.fieldbus import TERMS, Code, Fieldbus, FieldbusRates, fieldbus_rates
from silcase.methods.links.layout import without_unsent
from silcase.methods.links.railway import Transmission, TransmissionRates, transmission_rates
from silcase.methods.links.stuffing import is_stuffed, stuffed_residual
from silcase.sections.case import Case
from silcase.sections.links.crc.view import STUFFING_NOTE
from silcase.sections.links.model import Link
from silcase.sections.readings import UndecidableError
from silcase.sections.section import Result

if TYPE_CHECKING:
    from silcase.methods.crc.analysis import Known

OPEN_NETWORK = Finding(
    "open-network", "a CRC is no defence against an attacker on an open network, and no security is given"
)
_UNSENT_BOUNDED = Finding(
    "bounded-crc", "with the unsent bits among those that are sent, the CRC has only upper bounds, which may be loose"
)
LINK_ERROR_LASTS = "An undetected error on a link stays in effect until the function's rarest proof test."


@dataclass(frozen=True, repr=False)
class LinkResult(Result):
    link: Link
    rates: FieldbusRates | TransmissionRates
    crc: CrcAnalysis | None

    @property
    def rate(self) -> PerHour:
        """Only a lower bound while a term is not assessed."""
        return self.rates.rate

    @property
    def not_assessed(self) -> tuple[Finding, ...]:
        return self.rates.not_assessed

    @property
    def edges(self) -> tuple[float, ...]:
        return COMMUNICATION_EDGES if isinstance(self.rates, FieldbusRates) else PFH_EDGES

    @property
    def rule(self) -> str:
        return "under the 1 % rule" if isinstance(self.rates, FieldbusRates) else "on the THR bands"

    @property
    def largest_term(self) -> str:
        """The kind of error that adds most to a fieldbus's rate. A railway link has no such terms."""
        if not isinstance(rates := self.rates, FieldbusRates):
            return ""
        return TERMS[max(rates.terms, key=lambda term: rates.terms[term] or 0)]

    @property
    def sil(self) -> int | None:
        """With a term missing the level is unknown, unless the other terms already rule out every level."""
        level = band(self.rate, self.edges)
        return None if self.not_assessed and level else level

    @property
    def has_requirement(self) -> bool:
        return self.link.target_sil is not None

    @property
    def is_complete(self) -> bool:
        return not self.not_assessed

    @property
    def shortfalls(self) -> list[Finding]:
        level, target = band(self.rate, self.edges), self.link.target_sil
        wording = "errors at {rate:number} /h allow {level:sil}, not {target:sil}"
        return [Finding("rate", wording, rate=self.rate, level=level, target=target)] if level < (target or 0) else []

    @property
    def outcome(self) -> Outcome:
        told = sentences(self.shortfalls) or [f"its rate is {format_number(self.rate)} /h"]
        return Outcome("rate", self.rate, " and ".join(told))


class CrcResults:
    """Analyses each distinct code of a study once."""

    def __init__(self, case: Case) -> None:
        self._cache, self._progress = case.settings.cache, case.settings.progress
        self._analyses: dict[Code, CrcAnalysis] = {}
        self._ratios: dict[tuple[Check, Sequence[int]], float] = {}
        self._duals: Known = {}

    def of(self, code: Code) -> CrcAnalysis:
        if code not in self._analyses:
            from silcase.methods.crc.analysis import analyse

            self._analyses[code] = analyse(
                code.check, code.lengths, code.max_ber, cache=self._cache, progress=self._progress, known=self._duals
            )
        return self._analyses[code]

    def undetected_per_detected(self, code: Code) -> float:
        if (key := (code.check, code.lengths)) not in self._ratios:
            from silcase.methods.crc.analysis import undetected_per_detected

            self._ratios[key] = undetected_per_detected(
                *key, cache=self._cache, progress=self._progress, known=self._duals
            )
        return self._ratios[key]


def _crc_warnings(link: Link, crc: CrcAnalysis) -> Iterator[Finding]:
    if link.crc_doubt:
        yield Finding("other-polynomial", "{doubt}", doubt=link.crc_doubt)
    if is_stuffed(crc.check):
        yield Finding("bit-stuffing", STUFFING_NOTE)
    if not crc.exact:
        wording = "the residual error is an upper bound, which may be far above the true figure: {reason}"
        yield Finding("bounded-crc", wording, reason=crc.reason)
    elif (excess := crc.worst.probability * 2**crc.check.width) > 1.05:
        wording = "at {length} bits the CRC misses {excess:number} times as many errors as the usual estimate of 2^-{r}"
        yield Finding("improper-crc", wording, length=crc.worst.length, excess=excess, r=crc.check.width)


def _readings(link: Link, code: Code) -> Iterator[Code]:
    """The code as written, and as the open points that are read in their worse way may have it."""
    checks = link.other_checks if questions.Code.POLYNOMIAL in link.read_worse else ()
    headers = (0, link.uncounted_bits) if questions.Code.FRAME in link.read_worse else (0,)
    for check, header in product((code.check, *checks), headers):
        # A length counts the CRC, whichever it is, unless that would leave no data.
        grows = link.written.overhead or code.lengths[0] <= check.width
        added = min(header + (check.width - code.check.width if grows else 0), MAX_LENGTH - code.lengths[-1])
        yield Code(check, lengthened(code.lengths, added), code.max_ber)


def _bound_as_sent(sent: Code, model: Fieldbus, crcs: CrcResults) -> float:
    """R for unsent bits that cannot be counted exactly. It follows from the whole length, and never exceeds Q."""
    assert isinstance(sent.check, Composite)
    unsent = max(model.unsent_bits, sum(gap.bits for gap in sent.check.unsent))
    whole = crcs.of(replace(model.code, lengths=lengthened(sent.lengths, unsent))).worst.bound
    bound = without_unsent(whole, unsent, sent.max_ber)
    # Q takes long to find, and is of use only where the first bound has lost much.
    return bound if bound < 2 * whole else min(bound, crcs.undetected_per_detected(sent))


def _assess_with(code: Code, link: Link, crcs: CrcResults) -> LinkResult:
    model = replace(link.model, code=code)
    codes = [code, *model.codes_as_sent()] if isinstance(model, Fieldbus) else [code]
    counted = [each for each in codes if stand_in(each.check, each.lengths) == each.check]
    crc = max(map(crcs.of, counted), key=lambda analysis: analysis.worst.bound)
    residual, stuffed = crc.worst.bound, questions.Code.BIT_STUFFING in link.read_worse
    warnings = list(_crc_warnings(link, crc))
    if isinstance(model, Fieldbus) and (bounded := [each for each in codes if each not in counted]):
        residual = max(residual, *(_bound_as_sent(each, model, crcs) for each in bounded))
        warnings.append(_UNSENT_BOUNDED)
    wholes = []
    if isinstance(model, Fieldbus) and questions.Code.FIELD_ORDER in link.read_worse:
        wholes = list(model.in_any_order())
    for whole, anywhere in wholes:
        residual = max(residual, anywhere.residual(crcs.of(whole).worst.bound, code.max_ber))
    if stuffed:
        residual = max(residual, stuffed_residual(code.lengths[-1], code.max_ber))
    rates: FieldbusRates | TransmissionRates
    if isinstance(model, Transmission):
        rates = transmission_rates(replace(model, crc_bits=code.check.width), residual)
    elif model.detected_errors and not stuffed:
        ratios = [anywhere.per_detected(crcs.undetected_per_detected(whole)) for whole, anywhere in wholes]
        rates = fieldbus_rates(model, residual, max([*ratios, *map(crcs.undetected_per_detected, codes)]))
    else:
        rates = fieldbus_rates(model, residual)
    return LinkResult(link, rates, crc, warnings=tuple(warnings))


def assess_link(link: Link, crcs: CrcResults) -> LinkResult:
    if questions.Code.WINDOW in link.read_worse:
        raise UndecidableError("the CRC's Hamming distance does not hold for those tries")
    model = link.model
    if isinstance(model, Transmission) and model.code is None:
        return LinkResult(link, transmission_rates(model), None)
    assert model.code is not None
    return max((_assess_with(code, link, crcs) for code in _readings(link, model.code)), key=lambda result: result.rate)

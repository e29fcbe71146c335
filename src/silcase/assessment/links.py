"""The rate and the level of each link."""

from dataclasses import dataclass

from silcase.assessment.advice import Advice
from silcase.crc.results import CrcAnalysis
from silcase.links.fieldbus import Code, FieldbusRates, fieldbus_rates
from silcase.progress import Progress, silent
from silcase.sil import COMMUNICATION_EDGES, band, sil_name
from silcase.study.model import Link
from silcase.units import PerHour, format_number


@dataclass(frozen=True, slots=True)
class LinkResult:
    link: Link
    rates: FieldbusRates
    crc: CrcAnalysis
    warnings: tuple[str, ...]
    advice: tuple[Advice, ...] = ()

    @property
    def rate(self) -> PerHour:
        """Only a lower bound while a term is not assessed."""
        return self.rates.rate

    @property
    def not_assessed(self) -> tuple[str, ...]:
        return self.rates.not_assessed

    @property
    def sil(self) -> int | None:
        """With a term missing the level is unknown, unless the other terms already rule out every level."""
        level = band(self.rate, COMMUNICATION_EDGES)
        return None if self.not_assessed and level else level

    @property
    def passed(self) -> bool | None:
        if self.link.target_sil is None:
            return None
        if band(self.rate, COMMUNICATION_EDGES) < self.link.target_sil:
            return False
        return None if self.not_assessed else True

    @property
    def shortfalls(self) -> list[str]:
        allowed = sil_name(band(self.rate, COMMUNICATION_EDGES))
        reason = f"errors at {format_number(self.rate)} /h allow {allowed}, not {sil_name(self.link.target_sil)}"
        return [reason] if self.passed is False else []


class CrcResults:
    """Analyses each distinct code of a study once."""

    def __init__(self, cache: bool = True, progress: Progress = silent) -> None:
        self._cache, self._progress = cache, progress
        self._known: dict[Code, CrcAnalysis] = {}

    def of(self, code: Code) -> CrcAnalysis:
        if code not in self._known:
            from silcase.crc.analysis import analyse

            self._known[code] = analyse(
                code.polynomial, code.lengths, code.max_ber, cache=self._cache, progress=self._progress
            )
        return self._known[code]


def assess_link(link: Link, crcs: CrcResults) -> LinkResult:
    crc = crcs.of(link.model.code)
    warnings = []
    if not crc.exact:
        warnings.append(f"the residual error is an upper bound, which may be far above the true figure. {crc.reason}")
    elif (excess := crc.worst.probability * 2**crc.polynomial.width) > 1.05:
        warnings.append(
            f"at {crc.worst.length} bits the CRC misses {format_number(excess)} times as many errors "
            f"as the usual estimate of 2^-{crc.polynomial.width}"
        )
    return LinkResult(link, fieldbus_rates(link.model, crc.worst.bound), crc, tuple(warnings))

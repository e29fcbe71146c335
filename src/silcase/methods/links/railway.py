"""The dangerous failure rate of a railway transmission system, by the method of [EN50159] as given in [Railway]."""

from dataclasses import dataclass

from silcase.core.findings import Finding
from silcase.core.units import Hours, PerHour, format_number
from silcase.core.working import Step, numbered, sum_of_products
from silcase.methods.links.fieldbus import Code


@dataclass(frozen=True, slots=True)
class Equipment:
    name: str
    failure_rate: PerHour
    count: int = 1
    remarks: str = ""

    @property
    def mtbf(self) -> Hours:
        return 1 / self.failure_rate


@dataclass(frozen=True, slots=True)
class Transmission:
    """A chain of equipment in series, protected by a safety code."""

    equipment: tuple[Equipment, ...]
    crc_bits: int
    code: Code | None = None
    outage: Hours | None = None
    critical_share: float | None = None
    open_network: bool = True
    may_be_improper: bool = False
    """Whether a code that is known only by its width is taken to miss more than 2^−r of errors."""

    @property
    def failure_rate(self) -> PerHour:
        return sum(item.count * item.failure_rate for item in self.equipment)

    @property
    def critical_rate(self) -> PerHour:
        """Of the failures that are dangerous for as long as the outage lasts."""
        return self.failure_rate * (1.0 if self.critical_share is None else self.critical_share)


@dataclass(frozen=True, slots=True)
class TransmissionRates:
    rate: PerHour
    residual_probability: float
    failure_rate: PerHour
    dangerous_probability: float | None
    steps: tuple[Step, ...]
    assumptions: tuple[str, ...]
    not_assessed: tuple[Finding, ...] = ()

    @property
    def mtbf(self) -> Hours:
        return 1 / self.failure_rate


def improper_residual(width: int) -> float:
    """2^(−2r/3): a convention for a CRC that may be improper. It covers the 3.4e-7 of the 32-bit CRC in [Rogov].

    >>> f"{improper_residual(32):.1e}"
    '3.8e-07'
    """
    return float(2 ** (-2 * width / 3))


def transmission_rates(link: Transmission, exact_residual: float | None = None) -> TransmissionRates:
    """λN = Σ count/MTBF; the link's rate is λN · 2^−r, and its dangerous probability λN · outage · critical share.

    Equations 1 and 6 of [Railway]. An exact residual error probability takes the place of 2^−r where it is worse.

    >>> f"{transmission_rates(Transmission((Equipment('all', 1e-4),), crc_bits=32)).rate:.2e}"
    '2.33e-14'
    """
    counts = numbered("n", (item.count for item in link.equipment))
    rates = numbered("λ", (item.failure_rate for item in link.equipment))
    failure_rate = link.failure_rate
    steps = [
        Step("λN", sum_of_products(counts, rates), counts | rates, failure_rate, "/h", "any of the equipment fails")
    ]

    if link.may_be_improper:
        exact_residual = improper_residual(link.crc_bits)
    residual = max(2.0**-link.crc_bits, exact_residual or 0.0)
    known = {"λN": failure_rate, "r": link.crc_bits, "R": exact_residual or 0.0}
    missed = "2^−{r}" if exact_residual is None else "max(2^−{r}, {R})"
    steps.append(Step("λ", "{λN}·" + missed, known, failure_rate * residual, "/h", "and the CRC misses it"))
    assumptions = ["Only equipment failures corrupt messages: interference on the channel is not counted."]
    if link.code is None:
        assumptions.append(f"The CRC misses 2^-{link.crc_bits} of errors. Some miss far more: give `crc` and `length`.")
    else:
        assumptions.append(f"R is a proven bound for bit error rates up to {format_number(link.code.max_ber)}.")

    dangerous = None
    if link.outage is not None:
        share = 1.0 if link.critical_share is None else link.critical_share
        dangerous = min(1.0, failure_rate * link.outage * share)
        values = {"λN": failure_rate, "outage": link.outage, "share": share}
        steps.append(Step("P", "min(1, {λN}·{outage}·{share})", values, dangerous, "", "being in a dangerous state"))
        if link.critical_share is None:
            assumptions.append("No critical_share is given, so every failure counts as critical.")
    return TransmissionRates(
        failure_rate * residual, residual, failure_rate, dangerous, tuple(steps), tuple(assumptions)
    )

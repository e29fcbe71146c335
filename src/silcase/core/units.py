"""Rates, durations, fractions and lengths, read as people write them. Inside the product all is in hours."""

import re
import unicodedata
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from functools import lru_cache

from silcase.core.errors import InputError, invalid, quoted

Hours = float
PerHour = float
PerYear = float

HOURS_PER_YEAR, HOURS_PER_MONTH = 8760, 730
PLANT_LIFE: Hours = 20 * HOURS_PER_YEAR
"""How long a fault stays hidden if the study does not say when it ends."""

# Nothing physical lies outside these, and inside them no formula overflows.
_SMALLEST, _LARGEST = Decimal("1e-100"), Decimal("1e15")
_LONGEST_TEXT = 100
_SMALLEST_PLAUSIBLE_NUMBER, _SMALLEST_PLAUSIBLE_RATE = 1e-4, 1e-9

_SECONDS_IN = {
    spelling: Decimal(seconds)
    for seconds, spellings in {
        "0.000001": "us μs microsecond microseconds",
        "0.001": "ms msec millisecond milliseconds мс",
        "1": "s sec secs second seconds sek sekunde sekunden sekunda sekundy sekund с сек секунда секунды секунд",
        "60": "min mins minute minutes minuten minuta minuty minut мин минута минуты минут",
        "3600": "h hr hrs hour hours std stunde stunden godz godzina godziny godzin godzinę ч час часа часов",
        "86400": "d day days tag tage tagen dzień dni doba doby dobę сут сутки суток день дня дней дн",
        "604800": "wk wks week weeks woche wochen tydz tydzień tygodnie tygodni нед неделя недели недель",
        "2628000": "mo mos mth mths month months monat monate mies miesiąc miesiące miesięcy мес месяц месяца месяцев",
        # `год` is left out: it is a year in Russian and an hour in Ukrainian.
        "31536000": "a y yr yrs year years annum jahr jahre jahren rok lata lat года лет",
    }.items()
    for spelling in spellings.split()
}
_NAMED_RATES = {
    "fit": Decimal("1e-9"),
    "fits": Decimal("1e-9"),
    "фит": Decimal("1e-9"),
    "fpmh": Decimal("1e-6"),
    "hz": Decimal(3600),
}
_MULTIPLES = {"thousand": "1e3", "million": "1e6", "billion": "1e9"}
_BITS_IN = {"bit": 1, "bits": 1, "byte": 8, "bytes": 8, "octet": 8, "octets": 8}
_BITS_IN |= {"bity": 1, "bitów": 1, "бит": 1, "bajt": 8, "bajty": 8, "bajtów": 8, "байт": 8}
_BITS_IN |= {"kbit": 1000, "kilobyte": 8000, "kilobytes": 8000, "kib": 8 * 2**10, "mib": 8 * 2**20}
_BITS_IN_SYMBOL = {"B": 8, "kB": 8000, "MB": 8 * 10**6}
"""Their letter case counts: `kb` may be kilobits, and `KB` 1,000 or 1,024 bytes."""
_BYTES_IN = {"mb": 10**6, "m": 10**6, "mib": 2**20, "gb": 10**9, "g": 10**9, "gib": 2**30, "tb": 10**12}

_SUPERSCRIPT = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_QUOTATION_MARKS = "“”„‘’‚«»"
_DASHES = str.maketrans("−–‐‑", "----")
_NUMBER = re.compile(
    r"""(?P<sign>[+-]?)
        (?: 10\^\(?(?P<power>[+-]?\d{1,4})\)?
          | (?P<digits>\d{1,3}(?:[ '’_]\d{3})+(?!\d)(?:[.,]\d+)? | \d+(?:[.,]\d+)*\.? | [.,]\d+)
            (?: \ ?(?:e | [x×*·⋅]\ ?10(?:\^\(?|(?=-))) (?P<exponent>[+-]?\d{1,4})\)? )?
        )(?!\d)""",
    re.VERBOSE | re.ASCII,
)
_PER = re.compile(
    r"(?:(?:failures?|events?|demands?|messages?|f) ?)?(?:1? ?/|per |pro |na |в ) ?(?P<unit>.+)|(?P<inverse>.+?)\^?-1"
)
_GROUP_OF_THREE = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


class Doubted(float):
    """A figure as written, which the study may have meant as `worse`. Arithmetic on it gives a plain float."""

    __slots__ = ("beside", "code", "reason", "worse")
    code: str
    reason: str
    worse: float
    beside: "Doubted | None"
    """The figure with a doubt of another code, for when this one is answered. `worse` then has that doubt too."""

    @classmethod
    def of(cls, value: float, worse: float, code: str, reason: str) -> "Doubted":
        made = cls(value)
        made.worse, made.code, made.reason = worse, code, reason
        made.beside = value if isinstance(value, Doubted) and value.code != code else None
        return made


def tidy(text: str) -> str:
    """Text in lower case, without the typography that a word processor adds."""
    if text.isascii():
        return " ".join(text.lower().split())
    raised = _SUPERSCRIPT.sub(lambda match: "^" + match[0], text)
    return " ".join(unicodedata.normalize("NFKC", raised).translate(_DASHES).lower().split()).strip(_QUOTATION_MARKS)


def _ambiguous(text: str, digits: str) -> InputError:
    whole, part = re.split("[.,]", digits)
    mark = "comma" if "," in digits else "point"
    decimal = f"{whole}.{part.rstrip('0') or '0'}" if part.endswith("0") else f"{whole}.{part}0"
    return invalid(
        f"{quoted(text)} is ambiguous: the {mark} may mark decimals or thousands",
        f"write `{whole}{part}` or `{decimal}`",
    )


def _plain_digits(text: str, digits: str, *, scientific: bool) -> str:
    if digits.replace(".", "", 1).isdigit():
        return digits
    digits = re.sub("[ '’_]", "", digits)
    if not scientific and "," in digits and _GROUP_OF_THREE.fullmatch(digits):
        raise _ambiguous(text, digits)
    if digits.count(",") + digits.count(".") <= 1:
        return digits.replace(",", ".")
    for group, decimal in (",.", ".,"):
        if re.fullmatch(rf"[1-9]\d{{0,2}}(\{group}\d{{3}})+(\{decimal}\d+)?", digits):
            return digits.replace(group, "").replace(decimal, ".")
    raise invalid(f"{quoted(text)} is not a number", "write it like `1234.5` or `1.2e-6`")


def _split(text: str, tidied: str, what: str, example: str) -> tuple[Decimal, str]:
    """The number at the start of `tidied`, and what follows it."""
    match = _NUMBER.match(tidied) if len(text) <= _LONGEST_TEXT else None
    if not match:
        raise invalid(f"{quoted(text)} is not {what}" if tidied else "has no value", f"write it like `{example}`")
    rest = tidied[match.end() :].strip()
    if match["power"]:
        return Decimal(f"{match['sign']}1e{match['power']}"), rest
    digits = _plain_digits(text, match["digits"], scientific=bool(match["exponent"]))
    # `8.760 h` is how much of Europe writes a year, and reading it as nine hours would flatter every result.
    often_in_thousands = rest in ("fit", "fits", "фит") or _SECONDS_IN.get(rest.rstrip(".")) == 3600
    looks_grouped = not match["exponent"] and _GROUP_OF_THREE.fullmatch(match["digits"]) and digits.endswith("0")
    if often_in_thousands and looks_grouped:
        raise _ambiguous(text, digits)
    return Decimal(f"{match['sign']}{digits}e{match['exponent'] or 0}"), rest


def _amount(text: str, value: Decimal) -> float:
    if value < 0:
        raise invalid(f"{quoted(text)} is negative", "write a value of zero or more")
    if value and not _SMALLEST <= value <= _LARGEST:
        raise invalid(f"{quoted(text)} is outside the limit of 1e-100 to 1e15", "check the exponent and the unit")
    return abs(float(value))


def _bad_unit(text: str, unit: str, examples: str) -> InputError:
    fault = f"has the unknown unit {quoted(unit)}" if unit else "has no unit"
    if re.search(r"\bгод\b", unit):
        return invalid(f"{quoted(text)} is ambiguous: `год` is a year or, in Ukrainian, an hour", "write `year` or `h`")
    return invalid(f"{quoted(text)} {fault}", f"write it like {examples}")


def is_bare_number(text: str) -> bool:
    return len(text) <= _LONGEST_TEXT and _NUMBER.fullmatch(tidy(text)) is not None


def parse_number(text: str) -> float:
    """A number with no unit, of either sign.

    >>> parse_number("-1,5"), parse_number("3×10⁻⁷"), parse_number("1 200")
    (-1.5, 3e-07, 1200.0)
    """
    value, rest = _split(text, tidy(text), "a number", "1.5")
    if rest:
        raise invalid(f"{quoted(text)} is not a number", "write it with no unit, like `1.5`")
    return -_amount(text, -value) if value < 0 else _amount(text, value)


def parse_integer(text: str, least: int, most: int) -> int:
    value = parse_number(text)
    if not value.is_integer() or not least <= value <= most:
        raise invalid(
            f"{quoted(text)} is not a whole number from {least} to {most}",
            f"the limit is {most}" if value > most else f"write a whole number of {least} or more",
        )
    return int(value)


@lru_cache(maxsize=4096)
def parse_fraction(text: str) -> float:
    """A probability or a share.

    >>> parse_fraction("2 %"), parse_fraction("0.02")
    (0.02, 0.02)
    """
    value, unit = _split(text, tidy(text), "a fraction between 0 and 1", "2 %` or `0.02")
    if unit not in ("", "%", "percent", "per cent"):
        raise invalid(f"{quoted(text)} is not a fraction between 0 and 1", "write it with no unit, or with `%`")
    share = value / 100 if unit else value
    if not 0 <= share <= 1:
        as_percent = not unit and 1 < value <= 100
        raise invalid(
            f"{quoted(text)} is not a fraction between 0 and 1",
            f"write `{value:f} %` or `{value / 100:f}`" if as_percent else "write a value from 0 to 1, or 0 % to 100 %",
        )
    return _amount(text, share)


@lru_cache(maxsize=4096)
def parse_duration(text: str) -> Hours:
    """A duration. A year is 8760 h and a month 730 h.

    >>> parse_duration("6 months"), parse_duration("8h")
    (4380.0, 8.0)
    """
    value, unit = _split(text, tidy(text), "a duration", "8 h")
    if (seconds := _SECONDS_IN.get(unit.rstrip("."))) is None:
        raise _bad_unit(text, unit, "`10 s`, `30 min`, `8 h`, `5 days`, `6 months` or `1 year`")
    return _amount(text, value * seconds / 3600)


def _per_hour(unit: str) -> Decimal | None:
    if unit in _NAMED_RATES:
        return _NAMED_RATES[unit]
    if not (match := _PER.fullmatch(unit)):
        return None
    span = (match["unit"] or match["inverse"]).strip("() .")
    # In `2 1e3 h-1` the power could be a factor or a divisor.
    if match["inverse"] and span not in _SECONDS_IN and not unit.startswith("("):
        return None
    for word, number in _MULTIPLES.items():
        span = span.replace(word, number)
    count = Decimal(1)
    if _NUMBER.match(span):
        count, span = _split(unit, span, "a unit", "/1e6 h")
    return 3600 / (count * _SECONDS_IN[span]) if span in _SECONDS_IN and count > 0 else None


@lru_cache(maxsize=4096)
def parse_rate(text: str) -> PerHour:
    """A rate of failures, demands or messages.

    >>> parse_rate("800 FIT"), parse_rate("0.8 /1e6 h"), parse_rate("10 /s")
    (8e-07, 8e-07, 36000.0)
    """
    value, unit = _split(text, tidy(text), "a rate", "8e-7 /h")
    if (scale := _per_hour(unit)) is None:
        raise _bad_unit(text, unit, "`8e-7 /h`, `800 FIT`, `0.8 /1e6 h`, `0.1 /year` or `10 /s`")
    return _amount(text, value * scale)


def number_of(rate: str) -> float:
    """The number in a rate, whatever its unit."""
    return float(_split(rate, tidy(rate), "a rate", "8e-7 /h")[0])


def parse_failure_rate(text: str) -> PerHour:
    """A rate at which something goes wrong. One that is too good to be true may be a rate per hour with a wrong unit.

    >>> [getattr(rate := parse_failure_rate(text), "worse", rate) for text in ("1.2e-6 FIT", "0.5 FIT", "1e-10 /h")]
    [1.2e-06, 5e-10, 1e-10]
    """
    rate = parse_rate(text)
    if rate < _SMALLEST_PLAUSIBLE_RATE and rate < (number := number_of(text)) < _SMALLEST_PLAUSIBLE_NUMBER:
        return Doubted.of(rate, number, "unit", f"the rate {quoted(text)} may have been meant per hour")
    return rate


def parse_bits(text: str, *, unit_needed: bool = True) -> int:
    """A length in bits.

    >>> parse_bits("16 bytes")
    128
    """
    value, unit = _split(text, tidy(text), "a length", "128 bit")
    size = _BITS_IN.get(unit) or _BITS_IN_SYMBOL.get(text.strip()[-len(unit) :])
    if not size and unit in ("b", "kb", "mb"):
        raise invalid(f"{quoted(text)} has an ambiguous unit", "write `bit`, `B`, `kB` (1,000 bytes), `KiB` or `MiB`")
    if not size and (unit or unit_needed):
        raise _bad_unit(text, unit, "`128 bit`, `16 bytes` or `4 KiB`")
    bits = _amount(text, value * (size or 1))
    if not bits.is_integer() or bits < 1:
        raise invalid(f"{quoted(text)} is not a length of one or more whole bits", "write it like `128 bit`")
    return int(bits)


def parse_memory(text: str) -> float:
    """An amount of memory in bytes.

    >>> parse_memory("1.5 GB")
    1500000000.0
    """
    value, unit = _split(text, tidy(text), "an amount of memory", "8 GB")
    if unit not in _BYTES_IN:
        raise _bad_unit(text, unit, "`500 MB` or `8 GB`")
    return _amount(text, value * _BYTES_IN[unit])


@lru_cache(maxsize=4096)
def format_number(value: float, digits: int = 3) -> str:
    """A figure as the field prints it.

    >>> [format_number(value) for value in (0.004571, 0.25, 8760, 1.5e7, 0)]
    ['4.57e-3', '0.25', '8760', '1.5e7', '0']
    """
    if value in (float("inf"), float("-inf")):
        return "∞" if value > 0 else "−∞"
    if value == 0 or 0.01 <= abs(value) < 1e6:
        return f"{value:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"


def format_bound(value: float, digits: int, *, up: bool = True) -> str:
    """A bound, rounded outwards so that the printed figure is a bound too.

    >>> format_bound(0.12341, 4), format_bound(0.12349, 4, up=False)
    ('0.1235', '0.1234')
    """
    rounded = Context(digits, ROUND_CEILING if up else ROUND_FLOOR).create_decimal(repr(value))
    return format_number(float(rounded), digits)


def format_hundredths(share: float) -> str:
    return format_number(100 * share, 3 if share < 0.999 else 6)


def format_percent(share: float) -> str:
    return f"{format_hundredths(share)} %"


def format_duration(hours: Hours) -> str:
    """A duration in the largest unit that holds it whole.

    >>> [format_duration(hours) for hours in (17520, 4380, 8, 10 / 3600)]
    ['2 years', '6 months', '8 h', '10 s']
    """
    for name, size in (("year", HOURS_PER_YEAR), ("month", HOURS_PER_MONTH), ("day", 24)):
        if hours >= size and hours % size == 0:
            return f"{hours / size:.0f} {name}{'s' * (hours > size)}"
    if 0 < hours < 1:
        return f"{format_number(hours * 3600, 4)} s"
    return f"{format_number(hours, 4)} h"

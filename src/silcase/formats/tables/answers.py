"""A status, or a column of yes and no, may take a credit back. Its cell is harmless only if it is known to affirm."""

import re
from dataclasses import dataclass

from silcase.formats.tables.table import DITTO, NOT_GIVEN, Column, Table, folded

YES = frozenset(("yes", "y", "x", "1", "1.0", "true", "✓", "✔", "ja", "oui", "да", "是"))
NO = frozenset(("no", "n", "0", "0.0", "false", "nein", "non", "нет", "否"))

_ANSWER = re.compile(r"(\w+|[✓✔])(?:[.\ufe0f]?$| ?[,;:(]| [–-] |\. (?!\d))(.*)")
_SOUND = (
    r"independent|valid(?:ated|ity)?|qualifie[sd]|audit(?:able|ability|ed)|effective(?:ness)?"
    r"|specific(?:ity)?|dependab(?:le|ility)|adequate|sufficient|installed|fitted|implemented|existing|exists|present"
    r"|in (?:service|place|use|operation)|operational|available|enabled|used|active|activated|applied|selected|tested"
    r"|maintained|verified|confirmed|approved|reviewed|checked|certified|credited|covered|mounted|ok"
    r"|calibrated|derated|agreed|consensus"
)
_DEFECTIVE = (
    r"bypassed|inhibited|overridden|forced(?! dra| vent| circ)|disabled|deactivated|masked|overdue|expired|undersized"
    r"|out of (?:service|order)"
)
_DENIAL = re.compile(rf"(?:currently |still )?(?:{_DEFECTIVE}|not (?:yet )?(?:{_SOUND}|sized)(?! by \w+$))\b")
_RESERVATION = re.compile(
    r"\b(?:if|once|when|after|but|provided|subject to|pending|assuming|except|unless|partly|partial\w*|tb[cd]|to be"
    r"|with (?:the )?(?:rec\w*|actions?|new|proposed)"
    rf"|{_DENIAL.pattern}|shared|shares|same|failed|removed|proposed|planned)\b"
)
_NO_DEFECT = re.compile(rf"\b(?:not?|never|nothing) (?:{_DEFECTIVE}|shared|failed|the same)\b")
_TOLERATED = (
    r"acceptable|accepted|acceptability|tolerable|tolerability|met|achieved|satisfied|compliant|pass(?:ed)?"
    r"|alarp(?: demonstrated)?"
)
_AFFIRMING = rf"(?:(?:fully|broadly|risk|target|criteri\w+) )?(?:{_SOUND}|{_TOLERATED})(?: ipl| risk)?"
_AFFIRMS = re.compile(
    rf"{_AFFIRMING}(?:(?:,| and| &| ?/) ?{_AFFIRMING})*|ipl|closed|completed?|done|final|as.built"
    r"|operating|normal|healthy|current|released|revalidated"
)
_OF_A_RECORD = re.compile(r"(?:(?:study|scenario|lopa|review|document|product|life.?cycle) )?status")
_A_STAGE = re.compile(r"draft|(?:in|under) review|issued(?: for \w+)?|mature|in production")
"""How far a record or a product has come says nothing of a credit."""
_HOW_TO_ANSWER = re.compile(r"[(\[]? ?\b(?:y(?:es)? ?(?:/|or) ?no?|1/0|true/false)\b(?: ?/ ?n/?a)? ?[)\]]?")
_ASKS_IF_SOUND = re.compile(
    rf"(?:\b(?:{_SOUND}|independence)(?: (?:of|from|in|as|for|by) .*| ipls?| layers?)?"
    r"|^(?:is (?:it |this )?(?:an )?)?ipl ?\d?"
    r"|credit(?: taken| claimed| given)?|\bfree (?:of|from) .*)$"
)
_ASKS_IF_TOLERATED = re.compile(rf"\b(?:{_TOLERATED}|meets? .*|gap closed)$")
_DEFECT = re.compile(
    rf"\b(?:{_DEFECTIVE}|common (?:cause|mode)|ccf|shared|dependen(?:t|c[ey]|cies)|bypass(?:es)?|inhibits?|overrides?"
    r"|mos|forces?|jumpers?|mask|defeat(?:ed)?|deferrals?|deficienc(?:y|ies)|defects?|impair(?:ed|ments?)"
    r"|(?:severe|sour) service|tight shut.?off|tso)\b"
)
_THERE = (
    r"(?: (?:exists?|present|active|activated|applied|enabled|used|installed|fitted|identified|found|confirmed|approved"
    r"|possible|in (?:place|use)|status|state))?"
)
_ASKS_IF_UNSOUND = re.compile(
    rf"{_DEFECT.pattern}(?: (?:failures?|potential|risk|sensors?|transmitters?|components?|equipment|elements?|valves?"
    rf"|logic(?: solver)?|utilities))?{_THERE}(?: (?:with|between|on|to|in) .*)?$"
)
_ASKS_IF_CURED = re.compile(
    r"\b(?:excluded|avoided|eliminated|ruled out|addressed|removed|controlled|checked|reviewed|independent)$"
    r"|\bfree(?:$| of | from )"
)
_ASKS_IF_INDEPENDENT = re.compile(r"independent(?:,| of | from | and | \()")
_ASKS_IF_SHORT = re.compile(
    rf"\b(?:(?:gap|shortfall){_THERE}|exceeded|unacceptable|intolerable|(?<!lopa )(?:required|needed|necessary))$"
)
_WITHOUT_MORE = re.compile(r" without (?:an? |the |any )?(?:si[fs]|further|additional|more|new|actions?|recommend).*")
_OF_MORE_PROTECTION = re.compile(r"\b(?:si[fls]|moc|further|additional|more|actions?|recommend\w+|reduction)\b")
_NEGATION = re.compile(r"\b(?:not|non|without)\b|^no\b")
_OPEN_QUESTION = re.compile(r"\b(?:what|how|why|when|where|which|who)\b|^$")
_MAY_LIST_NAMES = re.compile(
    r"\b(?:credit(?:ed)?|existing|used|applied|selected|available|required|needed|ipls?|layers?|ipl \d"
    r"|approved|reviewed|checked|verified|certified|bypass(?: valve)?|overrides?|inhibits?|mos|mask|jumpers?|defects?)$"
    r"|\b(?:safeguards?|ipls|layers|barriers|controls|protection|mechanisms?|diagnostics?) (?!status)[\w ]+$"
)
_A_STATUS = re.compile(
    r"existing|new|proposed|recommended|planned|future|(?:not )?(?:installed|implemented|in service)"
)
_IS_ABSENT = re.compile(r"none|no gap|not (?:required|active|bypassed)|inactive|off|normal|removed")
_A_VERDICT = re.compile(r"(?:in|un|not |broadly )?(?:tolerable|acceptable)")
"""By such a cell a column is known for a status or a verdict, whatever its header."""
_AT_FIRST = re.compile(r"initial|inherent|unmitigated|before|\braw\b|without")
_STATUS = re.compile(
    r"\bstatus\b|^(?:\w+ (?:\d )?)?(?<!safe )state$|\b(?:test|inspection) result$"
    r"|^(?:sm|(?:safety )?mechanism|diagnostics?) availability$|^de.?energi[sz]ed? to trip$"
)
_OF_A_CREDIT = re.compile(
    rf"{_DEFECT.pattern}|diagnos|monitor|detect|alarm|\btest|independ|\bvalid|suitab|\brates?\b|credit|exceed|within"
)
_RESULT = re.compile(r"(?:lopa |risk )?(?:verdict|result|conclusion|decision|evaluation)|risk status|pass/fail")


def answer_in(text: str) -> bool | None:
    """A yes with a reservation is no answer.

    >>> [answer_in(text) for text in ("Y", "No - shared sensor", "Yes (own tap)", "Yes, once moved", "No flow")]
    [True, False, True, None, None]
    """
    if (text := folded(text)) in YES | NO:
        return text in YES
    if found := _ANSWER.fullmatch(text):
        if found[1] in NO - {"0"}:
            return False
        if found[1] in YES - {"1"} and not _is_reserved(found[2]):
            return True
    return None


def _is_reserved(aside: str) -> bool:
    return bool(_RESERVATION.search(_NO_DEFECT.sub("", aside)))


def denies(text: str) -> bool:
    """Whether a free text opens by saying that something does not work.

    >>> [denies(text) for text in ("Bypassed since March", "Not independent", "Alarms if it is bypassed")]
    [True, True, False]
    """
    return bool(_DENIAL.match(folded(text)))


def only_sorts(question: str, topics: re.Pattern[str]) -> bool:
    """`HART` only sorts the rows. `HART alarm monitored` does not."""
    return bool(topics.search(question)) and not _OF_A_CREDIT.search(question)


def affirms(text: str) -> bool:
    """Whether a cell is known to say that all is well. What stands in brackets may only explain it.

    >>> [affirms(text) for text in ("Yes", "In service (2019)", "Installed and tested", "Deferred", "Partly", "")]
    [True, True, True, False, False, False]
    """
    said, _, aside = folded(text).rstrip(".").partition(" (")
    is_reserved = _is_reserved(aside) or _NEGATION.search(aside)
    return bool(answer_in(text) or (_AFFIRMS.fullmatch(said) and not is_reserved))


def holds_answers(column: Column) -> bool:
    """Ones and noughts alone may be figures."""
    given = [text for text in column.values if text.lower() not in NOT_GIVEN | DITTO]
    answers = [text for text in given if answer_in(text) is not None and not text[0].isdigit()]
    return bool(answers) and 2 * len(answers) >= len(given)


def _is_brief(text: str) -> bool:
    return len(text.split()) <= 2


def question_of(column: Column) -> str:
    """Its header, without `(Y/N)` or a question mark."""
    return _HOW_TO_ANSWER.sub("", folded(column.title)).strip(":* ").rstrip("?:* ")


@dataclass(frozen=True, slots=True, eq=False)
class Qualifier:
    column: Column
    harmless: bool | None
    """The answer that leaves the credit standing. None if the header is not understood."""
    is_verdict: bool
    """Whether it judges the risk, and not a credit."""
    objections: frozenset[int]
    """The rows whose cells are not known to be harmless."""

    @property
    def doubt(self) -> str:
        if self.harmless is None:
            return f"column {self.column} holds yes or no, and what it asks is not understood"
        return (
            f"column {self.column} does not affirm {'that the risk is tolerable' if self.is_verdict else 'the credit'}"
        )


def _sense(question: str) -> tuple[bool | None, bool]:
    """The harmless answer, and whether the question is about the risk."""
    harmless: bool | None
    if _ASKS_IF_INDEPENDENT.match(question):
        return True, False
    if _DEFECT.search(question):
        # A yes to `Bypass active` is no comfort, whatever the last word.
        harmless = True if _ASKS_IF_CURED.search(question) else False if _ASKS_IF_UNSOUND.search(question) else None
        is_verdict = False
    elif _ASKS_IF_SHORT.search(question):
        is_clear = not question.endswith(("required", "needed", "necessary")) or _OF_MORE_PROTECTION.search(question)
        harmless, is_verdict = (False, True) if is_clear else (None, False)
    elif _ASKS_IF_TOLERATED.search(question) or _RESULT.fullmatch(question):
        harmless, is_verdict = True, not re.search(r"\b(?:ipls?|layers?|independ\w+)\b", question)
    elif _ASKS_IF_SOUND.search(question) or _STATUS.search(question):
        harmless, is_verdict = True, False
    else:
        harmless, is_verdict = None, False
    return None if harmless is None else harmless != bool(_NEGATION.search(question)), is_verdict


def qualifier(table: Table, column: Column) -> Qualifier | None:
    """None for a column of anything else, such as of names, dates or figures."""
    question = question_of(column)
    is_asked = question != folded(column.title).strip(":* ") or holds_answers(column)
    question = _WITHOUT_MORE.sub("", question)
    harmless, is_verdict = _sense(question)
    is_asked = is_asked or bool(_DEFECT.search(question) and any(map(affirms, column.values)))
    if harmless is None and not holds_answers(column):
        if any(_A_VERDICT.fullmatch(folded(text)) for text in column.values) and not _AT_FIRST.search(question):
            harmless, is_verdict, is_asked = True, True, True
        elif any(_A_STATUS.fullmatch(folded(text)) for text in column.values) and column.mostly(_is_brief):
            harmless, is_asked = True, True
    is_answered = any(map(affirms, column.values)) or column.mostly(NO.__contains__)
    lists_names = _MAY_LIST_NAMES.search(question) and not is_answered
    if not is_asked and (harmless is None or lists_names):
        return None
    if harmless is None and not holds_answers(column) and _OPEN_QUESTION.search(question):
        return None
    if is_verdict and _AT_FIRST.search(question):
        return None
    marks_only_yes = not any(answer_in(text) is False for text in column.values)
    objections, text = set(), ""
    for row in table.filled_rows():
        text = text if row.cell(column.index).lower() in DITTO else row.cell(column.index)
        if text.lower() in NOT_GIVEN:
            # A verdict is often given once for several rows.
            is_harmless = is_verdict or harmless is None or (not harmless and (marks_only_yes or bool(text)))
        elif answer_in(text) is None and re.match(r"[<>≤≥~-]? ?\d", text):
            is_harmless = True  # Figures have rules of their own.
        elif harmless is False:
            is_harmless = answer_in(text) is False or bool(_IS_ABSENT.fullmatch(folded(text)))
        else:
            is_stage = _OF_A_RECORD.fullmatch(question) and _A_STAGE.fullmatch(folded(text))
            is_harmless = bool(harmless and (is_stage or affirms(text)))
        if not is_harmless:
            objections.add(row.number)
    return Qualifier(column, harmless, is_verdict, frozenset(objections))

"""Output on a console that lacks some of the field's symbols."""

import codecs
import io
import sys
import unicodedata

_PLAIN = {"→": "->", "×": "x", "·": "*", "−": "-", "–": "-", "…": "...", "∞": "inf", "≤": "<=", "≥": ">=", "─": "-"}
_PLAIN |= {"λ": "lambda", "β": "beta", "α": "alpha", "μ": "mu", "Σ": "sum", "ł": "l", "Ł": "L", "′": "'", "’": "'"}


def _spelled(letter: str) -> str:
    bare = "".join(part for part in unicodedata.normalize("NFKD", letter) if not unicodedata.combining(part))
    return _PLAIN.get(letter) or (bare if bare.isascii() else letter.encode("ascii", "backslashreplace").decode())


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


def tolerate_any_encoding() -> None:
    codecs.register_error("silcase-spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="silcase-spell-out")

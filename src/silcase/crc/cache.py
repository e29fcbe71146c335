"""Keeps dual weights on disk. They are the costly part of a result, and hold for every bit error rate."""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path

from silcase.crc.dual import DualWeights, InconsistentWeightsError
from silcase.crc.polynomial import Polynomial
from silcase.files import write_atomically

_FORMAT = "dual-weights-1"


def cache_folder() -> Path:
    """SILCASE_CACHE if it is set, or else the user's cache folder."""
    if folder := os.environ.get("SILCASE_CACHE"):
        return Path(folder)
    from platformdirs import user_cache_path

    return user_cache_path("silcase", appauthor=False)


def read(polynomial: Polynomial, length: int) -> DualWeights | None:
    """The stored weights, or None if they are missing or fail the checksum or the identities."""
    # RuntimeError is pathlib's word for a loop of links or an unknown home folder.
    with suppress(OSError, RuntimeError, ValueError, TypeError, InconsistentWeightsError):
        path = _path(polynomial, length)
        if not path.is_file() or path.stat().st_size > 100 + 32 * (length + 1):
            return None
        checksum, _, body = path.read_bytes().partition(b"\n")
        if checksum == _checksum(polynomial, length, body):
            dual = DualWeights(polynomial, length, tuple((int(i), int(words)) for i, words in json.loads(body)))
            dual.low_weights()
            return dual
    return None


def write(dual: DualWeights) -> None:
    """Store the weights if the folder allows it."""
    body = json.dumps(dual.counts, separators=(",", ":")).encode()
    with suppress(OSError, RuntimeError):
        path = _path(dual.polynomial, dual.length)
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, _checksum(dual.polynomial, dual.length, body) + b"\n" + body)


def _path(polynomial: Polynomial, length: int) -> Path:
    return cache_folder() / _FORMAT / f"{polynomial}-{length}.txt"


def _checksum(polynomial: Polynomial, length: int, body: bytes) -> bytes:
    """It covers the key too, so a sound file under the wrong name is refused."""
    return hashlib.sha256(f"{_FORMAT} {polynomial} {length}\n".encode() + body).hexdigest().encode()

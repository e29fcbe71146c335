"""Keeps what a search has learnt in one file, so that it resumes after an interruption."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from silcase.crc.cache import cache_folder
from silcase.crc.search_bounds import Stage, Standing
from silcase.files import write_atomically
from silcase.version import __version__

_FORMAT = "search-standings-1"
_MOST_BYTES_A_CANDIDATE = 80


class Checkpoint:
    """Standings do not depend on how many polynomials are wanted, so a search for more of them resumes too."""

    def __init__(self, values: Sequence[int], conditions: tuple[object, ...]) -> None:
        """`conditions` is all else that the standings depend on."""
        self._values = frozenset(values)
        self._key = hashlib.sha256(repr((_FORMAT, __version__, values, conditions)).encode()).hexdigest()

    def read(self) -> list[Standing]:
        """The stored standings, or none if the file is missing, damaged or from another search."""
        # RuntimeError is pathlib's word for a loop of links or an unknown home folder.
        with suppress(OSError, RuntimeError, ValueError, TypeError):
            path = self._path()
            if not path.is_file() or path.stat().st_size > 100 + _MOST_BYTES_A_CANDIDATE * len(self._values):
                return []
            checksum, _, body = path.read_bytes().partition(b"\n")
            if checksum == self._checksum(body):
                standings = [Standing(float(p), int(d), int(v), Stage(s)) for p, d, v, s in json.loads(body)]
                if all(each.value in self._values and 0 <= each.probability <= 1 for each in standings):
                    return standings
        return []

    def write(self, standings: Iterable[Standing]) -> None:
        """Store the standings if the folder allows it."""
        body = json.dumps(sorted(standings), separators=(",", ":")).encode()
        with suppress(OSError, RuntimeError):
            path = self._path()
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, self._checksum(body) + b"\n" + body)

    def _path(self) -> Path:
        return cache_folder() / _FORMAT / f"{self._key[:32]}.txt"

    def _checksum(self, body: bytes) -> bytes:
        """It covers the key too, so a sound file under the wrong name is refused."""
        return hashlib.sha256(self._key.encode() + body).hexdigest().encode()

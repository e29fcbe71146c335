"""Run silcase from a clone, with nothing installed but Python. The first run sets up `.venv`.

python3 run.py check STUDY …     any silcase command
python3 run.py test [ARGS]       the tests
python3 run.py lint              ruff, mypy and the import rules
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
LINTERS = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"])


def install(extras: str) -> None:
    """Install the package with these extras, unless that was done since its dependencies last changed."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT) + extras.encode()).hexdigest()
    stamp = VENV / f"installed-{wanted[:16]}"
    if stamp.exists():
        return
    print("Installing into .venv; this happens once.", file=sys.stderr)
    if not any(VENV.glob("installed-*")):
        venv.create(VENV, with_pip=True, clear=True)
    pip = [str(BIN / "python"), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".{extras}"], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed: see pip's message above.")
    stamp.touch()


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        install("[test]")
        return subprocess.call([str(BIN / "python"), "-m", "pytest", "-q", "-n", "auto", *arguments[1:]], cwd=ROOT)
    if arguments == ["lint"]:
        install("[test,lint]")
        return max(subprocess.call([str(BIN / tool), *options], cwd=ROOT) for tool, *options in LINTERS)
    install("")
    return subprocess.call([str(BIN / "python"), "-m", "silcase", *arguments])


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("silcase needs Python 3.11 or later.")
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

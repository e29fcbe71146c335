"""Whole `silcase check` commands on generated studies, in which no two subsystems are alike.

python benchmarks/functions.py methods     1,000 functions by both methods, against the simplified equations alone
python benchmarks/functions.py scale       5,000 functions against 500, with and without the report
"""

import random
import sys
import tempfile
from pathlib import Path

from measuring import SILCASE, Cost, compare, measure


def write_study(path: Path, functions: int, method: str) -> Path:
    rng = random.Random(0)
    devices, listed = ["devices:"], ["functions:"]
    for number in range(functions):
        listed += [f"  F{number}:", "    mode: low demand", f"    target: SIL {rng.choice([2, 2, 3])}"]
        listed += [f"    method: {method}", "    subsystems:"]
        for part, voting in enumerate(("2oo3", "1oo2", rng.choice(["1oo1", "1oo2"]))):
            name = f"D{number}-{part}"
            rates = f"lambda_du: {rng.uniform(50, 900):.1f} FIT, dc: {rng.randint(10, 95)} %"
            devices.append(f"  {name}: {{{rates}, mttr: 8 h, proof_test: {rng.choice([6, 12, 24])} months}}")
            listed.append(f"      - {{name: s{part}, voting: {voting}, device: {name}, beta: 5 %}}")
    path.write_text("\n".join(["format: 1", *devices, *listed]), encoding="utf-8")
    return path


def check(*arguments: object) -> Cost:
    return measure(*SILCASE, "check", *arguments, allowed=(0, 1))


def main(wanted: list[str]) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if "methods" in wanted:
            studies = [write_study(folder / f"{method}.yaml", 1000, method) for method in ("simplified", "worst")]
            compare("simplified, then both", *(min(check(study, "--json") for _ in range(2)) for study in studies))
        if "scale" in wanted:
            studies = [write_study(folder / f"{count}.yaml", count, "worst") for count in (500, 5000)]
            compare("JSON, 500 then 5,000", *(check(study, "--json") for study in studies))
            compare("report, 500 then 5,000", *(check(study, "--report", folder / "r.html") for study in studies))


if __name__ == "__main__":
    main(sys.argv[1:] or ["methods", "scale"])

"""Times `silcase tree` beside SCRAM on a folder of Open-PSA files. The target ratio is at most 1. Needs Linux.

Run: python benchmarks/trees.py FOLDER [--skip das9701 nus9601]
"""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

SILCASE = [sys.executable, "-m", "silcase", "tree", "--each", "--json"]
SCRAM = ["scram", "--bdd", "--probability", "true", "-l", "1"]


class Cost(NamedTuple):
    wall: float
    processor: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.wall:.1f} s wall, {self.processor:.1f} s CPU, {self.megabytes:.0f} MB"


def measure(*command: str | Path) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command[0]} ended with status {os.waitstatus_to_exitcode(status)}")
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--skip", nargs="*", default=["das9701", "nus9601"], help="models to leave out")
    options = parser.parse_args()
    models = [path for path in sorted(options.folder.glob("*.xml")) if path.stem not in options.skip]
    if not models:
        sys.exit(f"there is no model in {options.folder}")
    # This run comes first because it also fills Numba's cache.
    print(f"silcase, {len(models)} trees with cut sets and importances: {measure(*SILCASE, *models)}")
    walls, processors, megabytes = zip(*(measure(*SCRAM, model) for model in models), strict=True)
    theirs = Cost(sum(walls), sum(processors), max(megabytes))
    ours = measure(*SILCASE, "--probability-only", *models)
    print(f"SCRAM, probability only, a process for each tree: {theirs}")
    print(f"silcase, probability only, one process: {ours}")
    print(f"ratio: {ours.wall / theirs.wall:.2f} wall, {ours.processor / theirs.processor:.2f} CPU")


if __name__ == "__main__":
    main()

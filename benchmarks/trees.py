"""Times `silcase tree` beside SCRAM. Needs Linux.

Run: python benchmarks/trees.py joined FOLDER [--skip das9701 nus9601]   all files as one model
     python benchmarks/trees.py each FILE... [--precision 0.1%]          every file by itself, with its widest bounds
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from measuring import SILCASE, best_in_turns, measure

TREE = [*SILCASE, "tree", "--json"]
SCRAM = ["scram", "--bdd", "--probability", "true", "-l", "1"]


def joined(folder: Path, skip: list[str]) -> None:
    models = [path for path in sorted(folder.glob("*.xml")) if path.stem not in skip]
    if not models:
        sys.exit(f"there is no model in {folder}")
    bodies = (re.findall(r"<opsa-mef[^>]*>(.*)</opsa-mef>", path.read_text(), re.DOTALL)[0] for path in models)
    apart = (body.replace(' name="', f' name="m{number}-') for number, body in enumerate(bodies))
    with tempfile.TemporaryDirectory() as scratch:
        (model := Path(scratch, "all.xml")).write_text(f"<opsa-mef>{''.join(apart)}</opsa-mef>")
        commands = TREE, SCRAM, [*TREE, "--probability-only"]
        whole, theirs, ours = best_in_turns(*(partial(measure, *command, model) for command in commands))
    print(f"silcase, {len(models)} trees with cut sets and importances: {whole}")
    print(f"SCRAM, probability only: {theirs}")
    print(f"silcase, probability only: {ours}")
    print(f"silcase is {theirs.wall / ours.wall:.2f} times as fast")


def _timed(command: list[object], seconds: float) -> tuple[str, str]:
    start = time.perf_counter()
    try:
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=seconds, check=False)
    except subprocess.TimeoutExpired:
        return f"not finished in {seconds:g} s", ""
    return f"{time.perf_counter() - start:.1f} s, status {done.returncode}", done.stdout


def each(files: list[Path], options: list[str], scram_seconds: float) -> None:
    for file in files:
        ours, output = _timed([*TREE, "--probability-only", *options, file], 600)
        result = json.loads(output)
        found = [
            *result["trees"].values(),
            *(s for t in result["event_trees"].values() for s in t["sequences"].values()),
        ]
        bounded = [figures["bounds"] for figures in found if figures["probability"] is None]
        told = f"{len(found) - len(bounded)} of {len(found)} trees and sequences exact"
        if widest := max(bounded, key=lambda ends: 1 - ends["lower"] / ends["upper"], default=None):
            told += f", widest bounds {widest['lower']:.6g} to {widest['upper']:.6g}"
        print(f"{file.name}: silcase {ours}, {told}; SCRAM {_timed([*SCRAM, file], scram_seconds)[0]}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("kind", choices=["joined", "each"])
    parser.add_argument("paths", type=Path, nargs="+")
    parser.add_argument("--skip", nargs="*", default=["das9701", "nus9601"], help="models to leave out")
    parser.add_argument("--scram-seconds", type=float, default=60, help="how long SCRAM may take for each file")
    given, options = parser.parse_known_args()
    if given.kind == "joined":
        joined(given.paths[0], given.skip)
    else:
        each(given.paths, options, given.scram_seconds)


if __name__ == "__main__":
    main()

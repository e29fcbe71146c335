"""Times `silcase tree` beside SCRAM on a folder of Open-PSA files. The target ratio is at most 1. Needs Linux.

Run: python benchmarks/trees.py FOLDER [--skip das9701 nus9601]
"""

import argparse
import sys
from pathlib import Path

from measuring import SILCASE, Cost, measure

TREE = [*SILCASE, "tree", "--each", "--json"]
SCRAM = ["scram", "--bdd", "--probability", "true", "-l", "1"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--skip", nargs="*", default=["das9701", "nus9601"], help="models to leave out")
    options = parser.parse_args()
    models = [path for path in sorted(options.folder.glob("*.xml")) if path.stem not in options.skip]
    if not models:
        sys.exit(f"there is no model in {options.folder}")
    # This run comes first because it also fills Numba's cache.
    print(f"silcase, {len(models)} trees with cut sets and importances: {measure(*TREE, *models)}")
    walls, processors, megabytes = zip(*(measure(*SCRAM, model) for model in models), strict=True)
    theirs = Cost(sum(walls), sum(processors), max(megabytes))
    ours = measure(*TREE, "--probability-only", *models)
    print(f"SCRAM, probability only, a process for each tree: {theirs}")
    print(f"silcase, probability only, one process: {ours}")
    print(f"ratio: {ours.wall / theirs.wall:.2f} wall, {ours.processor / theirs.processor:.2f} CPU")


if __name__ == "__main__":
    main()

"""Times the whole `silcase fmeca` command on 50,000 rows beside 5,000. The target ratio is at most 12. Needs Linux.

Run: python benchmarks/fmeca.py
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter

SIZES = 5_000, 50_000


def rows(count: int) -> Iterator[list[object]]:
    generator = random.Random(1)
    yield ["Component", "Failure mode", "Effect", "Cause", "Severity", "Occurrence", "Detection"]
    for number in range(count):
        texts = ["" if number % 10 else f"Part {number}", f"Failure {number}", "Stops", f"Cause {number}"]
        yield [*texts, *(generator.randint(1, 10) for _ in range(3))]


def write(path: Path, count: int) -> None:
    if path.suffix == ".csv":
        with path.open("w", newline="") as stream:
            csv.writer(stream).writerows(rows(count))
        return
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows(count)):
            sheet.write_row(number, 0, row)


def run_command(path: Path) -> tuple[float, float]:
    """The seconds and the peak megabytes of one whole command."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "silcase", "fmeca", str(path), "--json"]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert process.stdout
    size = sum(map(len, process.stdout))
    _, status, usage = os.wait4(process.pid, 0)
    if not size or os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"the command failed on {path.name}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("csv", "xlsx"):
            path, costs = Path(folder, f"sheet.{kind}"), []
            for count in SIZES:
                write(path, count)
                costs.append(run_command(path))
            for unit, small, large in zip(("s", "MB"), *costs, strict=True):
                print(f"{kind}: {small:.1f} {unit} and {large:.1f} {unit}, ratio {large / small:.1f}")


if __name__ == "__main__":
    main()

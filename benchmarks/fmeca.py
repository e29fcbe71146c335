"""Times the whole `silcase fmeca` command on 50,000 rows beside 5,000. The target ratio is at most 12. Needs Linux.

Run: python benchmarks/fmeca.py
"""

import csv
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter
from measuring import SILCASE, compare, measure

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


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("csv", "xlsx"):
            path, costs = Path(folder, f"sheet.{kind}"), []
            for count in SIZES:
                write(path, count)
                costs.append(measure(*SILCASE, "fmeca", path, "--json"))
            compare(f"{kind}, 5,000 rows then 50,000", *costs)


if __name__ == "__main__":
    main()

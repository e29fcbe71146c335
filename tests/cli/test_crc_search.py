import csv
import json

import pytest

from tests.support import near


def test_the_hamming_code_is_the_best_of_three_bits(run):
    status, out, _ = run("crc-search", "--width", 3, "--length", 7, "--json")
    result, p = json.loads(out), 0.01
    assert (status, result["width"], result["exhaustive"], result["searched"]) == (0, 3, True, 4)
    best = result["polynomials"][0]
    assert [best[key] for key in ("polynomial", "reciprocal", "hamming_distance", "proper")] == ["0xb", "0xd", 3, True]
    assert best["worst"]["probability"] == near(7 * p**3 * (1 - p) ** 4 + 7 * p**4 * (1 - p) ** 3 + p**7)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_candidates_are_read_as_people_save_them(run, tmp_path, encoding):
    path = tmp_path / "list.csv"
    path.write_bytes('Polynomial;\r\n"0x1021"; # geprüft\r\n\r\n x^16 + x^15 + x^2 + 1\t0x1021\r'.encode(encoding))
    _, out, _ = run("crc-search", "--width", 16, "--length", 64, "--candidates", path, "--notation", "normal", "--json")
    result = json.loads(out)
    assert (result["searched"], result["exhaustive"]) == (2, False)
    assert {each["polynomial"] for each in result["polynomials"]} == {"0x11021", "0x18005"}


def test_every_bad_candidate_is_reported_with_its_line(run, tmp_path):
    path = tmp_path / "list.txt"
    path.write_text("0x11021\n0x8005\nCRC-32\n  x^16+x\n")
    status, out, error = run("crc-search", "--width", 16, "--length", 64, "--candidates", path)
    assert (status, out) == (2, "")
    assert "list.txt:2:1: `0x8005` reads more than one way" in error
    assert "list.txt:3:1: `CRC-32` is 32 bits wide" in error
    assert "list.txt:4:3: 0x10002 has no term +1" in error


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--width 17", "--candidates FILE or --sample N"),
        ("--width -1", "--width: a width of -1"),
        ("--width 8 --top 0", "--top: a ranking of 0"),
        ("--width 8 --sample 0", "--sample: a sample of 0"),
        ("--width 8 --seed 1", "--seed: has no meaning"),
        ("--width 8 --notation koopman", "--notation: applies only"),
        ("--width 8 --sample 3 --candidates x", "exclude each other"),
        ("--width 8 --candidates missing.txt", "cannot be read"),
    ],
)
def test_bad_options_are_refused(run, options, message):
    status, _, error = run("crc-search", "--length", 64, *options.split())
    assert status == 2
    assert message in error


def test_the_candidates_are_never_overwritten(run, tmp_path):
    path = tmp_path / "list.csv"
    path.write_text("0x11021\n")
    assert run("crc-search", "--width", 16, "--length", 64, "--candidates", path, "--csv", path)[0] == 2
    assert path.read_text() == "0x11021\n"


def test_the_report_and_the_csv_hold_the_curves(run, tmp_path):
    page, sheet = tmp_path / "best.html", tmp_path / "best.csv"
    options = ["--width", 12, "--length", "32..64", "--step", 16, "--sample", 20, "--seed", 7, "--top", 2]
    status, out, _ = run("crc-search", *options, "--report", page, "--csv", sheet)
    assert status == 0
    assert "20, drawn at random with seed 7" in out
    assert "not exhaustive" in out
    assert page.read_text(encoding="utf-8").count("<svg") == 2
    rows = list(csv.DictReader(sheet.read_text().splitlines()))
    assert {row["rank"] for row in rows} == {"1", "2"}
    assert (float(rows[-1]["bit_error_rate"]), float(rows[-1]["residual_probability"])) == near((0.5, 2**-12 - 2**-64))

"""When an FMECA passes, and when its scale or worksheet leaves that open. A rank is the product of three ratings."""

import pytest


def fmeca(check, modes, keys=""):
    rated = [f"occurrence: {o}, detection: {d}, severity: {s}" for o, d, s in modes]
    listed = ", ".join(f"{{id: m{index}, failure: f, {each}}}" for index, each in enumerate(rated))
    found = check(f"fmeca: {{X: {{{keys} modes: [{listed}]}}}}")["fmeca"]["X"]
    return found["passed"], {each["code"]: each["worse"] for each in found["questions"]}


@pytest.mark.parametrize(
    ("modes", "keys", "passed", "asked"),
    [
        ([(5, 4, 1)] * 5, "", None, {"scale": 10 * 8 * 2}),
        ([(5, 4, 1)] * 4, "", True, {}),
        ([(5, 4, 1)] * 4 + [(1, 1, 6)], "", True, {}),
        ([(5, 3, 1)] * 5, "", True, {}),
        ([(5, 4, 1)] * 5, "thresholds: {middle: 60, high: 124},", None, {"scale": 160}),
        ([(5, 5, "5, action: {severity: 1}")] * 5, "", None, {"scale": 10 * 10 * 2}),
        ([(5, 5, "5, action: {severity: 6}")] * 4 + [(1, 1, 1)], "thresholds: {high: 150},", None, {"scale": 1000}),
        ([(5, 4, 1)] * 4 + [(1, 1, 1)], "", None, {"scale": 160}),
        ([(3, 1, 5)] * 5, "severity_weights: {5: 2},", None, {"scale": 6 * 2 * 10 * 2}),
        ([(3, 1, 5)] * 5, "severity_weights: {10: 2},", None, {"scale": 6 * 2 * 10 * 2}),
        ([(6, 5, 5)] * 5, "", False, {}),
    ],
)
def test_five_modes_rated_up_to_five_are_also_read_with_each_rating_doubled(check, modes, keys, passed, asked):
    assert fmeca(check, modes, keys) == (passed, asked)


def test_a_column_that_was_left_out_leaves_the_greatest_rank_unknown(check, tmp_path):
    rows = "id,failure mode,occurrence,detection,severity,failure rate\nA,leaks,2,5,5,0.004\nB,sticks,2,5,5,0.1\n"
    (tmp_path / "modes.csv").write_text(rows)
    found = check("fmeca: {X: {sheet: modes.csv}}")["fmeca"]["X"]
    assert (found["passed"], found["questions"][0]["worse"]) == (None, None)


@pytest.mark.parametrize(
    ("stored", "keys", "passed", "worse"),
    [(125, "", True, []), (126, "", None, [126]), (70, ", severity_weights: {10: 2}", None, [140])],
)
def test_a_stored_rpn_that_differs_from_its_ratings_may_be_the_true_rank(check, tmp_path, stored, keys, passed, worse):
    sound = "".join(f"M{n},fault {n},2,{n},6,{12 * n}\n" for n in range(1, 6))
    rows = f"id,failure mode,occurrence,detection,severity,RPN\n{sound}A,leaks,2,2,6,{stored}\n"
    (tmp_path / "modes.csv").write_text(rows + "B,sticks,2,2,6,30\n,,1,1,2,\n")
    found = check(f"fmeca: {{X: {{sheet: modes.csv{keys}}}}}")["fmeca"]["X"]
    assert (found["passed"], [each["worse"] for each in found["questions"]]) == (passed, worse)

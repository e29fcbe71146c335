"""A weight follows its severity where the scale may run to 5."""


def test_the_weight_of_the_least_severity_is_kept_when_the_ratings_are_doubled(check):
    modes = ", ".join(f"{{id: {name}, failure: f, occurrence: 5, detection: 5, severity: 1}}" for name in "ABCDE")
    found = check(f"fmeca: {{X: {{severity_weights: {{1: 2}}, modes: [{modes}]}}}}")["fmeca"]["X"]
    assert [each["worse"] for each in found["questions"]] == [10 * 10 * 2 * 2]

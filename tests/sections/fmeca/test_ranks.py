import silcase


def test_the_rank_of_a_mode_is_the_product_of_its_ratings_or_unknown(load):
    modes = "{id: A, failure: f, occurrence: 2, detection: 3, severity: 7}, {id: B, failure: g, severity: 7}"
    assert silcase.assess(load(f"fmeca: {{X: {{modes: [{modes}]}}}}")).fmeca["X"].ranks == {"A": 42, "B": None}

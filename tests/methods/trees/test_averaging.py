import runpy

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial.legendre import Legendre

from silcase.methods.trees import averaging
from tests.support import near


def test_the_average_is_real_when_numpy_gives_complex_roots(monkeypatch):
    """NumPy 2.5 does. The mean of t^11 over [0, 1] is 1/12, and Lobatto's rule of seven nodes is exact for it."""
    roots = Legendre.roots
    monkeypatch.setattr(Legendre, "roots", lambda series: roots(series).astype(complex))
    course = runpy.run_path(averaging.__file__)["course"]
    assert course(lambda times: np.ceil(times) * times**11, [], 1.0).average == near(1 / 12)


@given(st.lists(st.tuples(st.floats(0, 0.02) | st.floats(0, 1), st.floats(0, 1)), min_size=1, max_size=60))
def test_a_thinned_curve_keeps_the_extremes_of_each_stretch(points):
    times, values = np.array(sorted(points, key=lambda each: each[0])).T
    stretches = np.split(np.arange(len(times)), np.searchsorted(times, np.linspace(0, 1, 401)[1:-1]))
    kept = sorted({part[pick(values[part])] for part in stretches if len(part) for pick in (np.argmin, np.argmax)})
    assert averaging._thinned(times, values, 1.0) == tuple(zip(times[kept], values[kept], strict=True))

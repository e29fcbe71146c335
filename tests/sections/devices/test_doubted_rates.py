"""The worse rates of a device whose table is in doubt, in FIT."""

import math
from dataclasses import replace

import pytest

from silcase.core.questions import Code
from silcase.formats.tables.doubts import Doubts
from silcase.methods.hardware.model import Device
from silcase.schema.doubted import with_worse_numbers
from silcase.sections.devices.doubts import with_table_doubts
from tests.support import near

FIT = 1e-9


def worse(device):
    read = with_worse_numbers(device, Code.WORKSHEET)
    return [each and each / FIT for each in (read.lambda_du, read.lambda_dd, read.lambda_s)]


@pytest.mark.parametrize(
    ("safe", "doubts", "expected"),
    [
        (700, {"rate": 50 * FIT}, [150, 200, 700]),
        (None, {"rate": 50 * FIT}, [150, 200, None]),
        (700, {"rate": math.inf}, [1e9, 200, 700]),
        # (200 + 200)/(400 + 100) = 80 %
        (700, {"sff": 0.8}, [100, 200, 200]),
        # 200/(200 + 300) = 40 %, which no safe rate could bring about.
        (700, {"sff": 0.4}, [300, 200, 0]),
        (None, {"sff": 0.4}, [300, 200, None]),
        (700, {"sff": 0.0}, [1e9, 200, 0]),
        (700, {"sff": 0.95}, [100, 200, 700]),
    ],
)
def test_a_lower_safe_failure_fraction_takes_from_the_safe_rate_first(safe, doubts, expected):
    device = Device("d", 100 * FIT, 200 * FIT, lambda_s=safe and safe * FIT)
    found = with_table_doubts(device, Doubts(("a row is unread",), **doubts))
    assert worse(found) == [each and near(each) for each in expected]
    assert (replace(found, instead=None), found is device) == (device, expected == [100, 200, safe])


@pytest.mark.parametrize(("texts", "undetected"), [(("one",), 150), (("one", "two"), 200)])
def test_a_doubt_that_the_rate_holds_already_is_not_added_twice(texts, undetected):
    first = with_table_doubts(Device("d", 100 * FIT), Doubts(("one",), 50 * FIT))
    assert worse(with_table_doubts(first, Doubts(texts, 50 * FIT)))[0] == near(undetected)

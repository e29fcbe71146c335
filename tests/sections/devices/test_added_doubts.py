"""What the doubts of a table make of a device, and which numbers are doubted as they are written."""

import pytest

from silcase.core.questions import Code
from silcase.core.units import Doubted
from silcase.formats.tables.doubts import Doubts
from silcase.methods.hardware.model import Device
from silcase.schema.beta import _parse_beta
from silcase.schema.doubted import doubts_in
from silcase.schema.field_data import FieldDataSpec, rate_of
from silcase.sections.devices.doubts import with_table_doubts
from tests.support import near

DEVICE = Device("d", 1e-7, lambda_s=2e-7)


@pytest.mark.parametrize(
    ("keys", "fields"),
    [
        ({}, None),
        ({"rate": 5e-8}, {"lambda_du": near(1.5e-7)}),
        ({"sc": 3}, {"sc": 3}),
        ({"sff": 0.5}, {"lambda_s": 1e-7}),
    ],
)
def test_only_what_a_doubt_makes_worse_is_replaced(keys, fields):
    instead = with_table_doubts(DEVICE, Doubts(("a row is left out",), **keys)).instead
    assert (instead and dict(instead.fields)) == fields


@pytest.mark.parametrize(("texts", "rate"), [(("first",), 2e-7), (("first", "second"), 3e-7)])
def test_the_doubts_of_a_tag_add_to_those_of_its_kind_unless_all_are_the_same(texts, rate):
    kind = with_table_doubts(DEVICE, Doubts(("first",), 1e-7))
    assert dict(with_table_doubts(kind, Doubts(texts, 1e-7)).instead.fields) == {"lambda_du": near(rate)}


@pytest.mark.parametrize(("text", "worse"), [("0 %", None), ("0.249 %", 0.249), ("0.25 %", None), ("0.001", None)])
def test_a_beta_below_a_quarter_per_cent_may_have_been_meant_as_a_fraction(text, worse):
    beta = _parse_beta(text)
    assert (beta.worse if isinstance(beta, Doubted) else None) == (worse and near(worse))


@pytest.mark.parametrize(("confidence", "is_doubted"), [("69 %", True), ("70 %", False)])
def test_field_data_is_doubted_only_below_70_percent(confidence, is_doubted):
    spec = FieldDataSpec.model_validate({"failures": "0", "time": "1e6 h", "confidence": confidence})
    assert isinstance(rate_of(spec), Doubted) is is_doubted


def test_a_doubted_number_and_a_replaced_field_are_both_found_within_an_item():
    beta, device = _parse_beta("0.1 %"), with_table_doubts(DEVICE, Doubts(("first",), 1e-7))
    assert [doubts_in((beta, device), code) for code in (Code.UNIT, Code.WORKSHEET)] == [[beta], [device.instead]]

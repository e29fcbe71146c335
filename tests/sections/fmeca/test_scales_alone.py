"""The scales of an analysis can be read before it has any modes."""

from silcase.formats.yaml.nodes import Node
from silcase.schema.place import Place
from silcase.sections.fmeca.reading import read_scales


def test_an_analysis_that_states_nothing_is_rated_up_to_10():
    assert read_scales(Place(Node({"X": {}}), "", []) / "X").maximum == 10

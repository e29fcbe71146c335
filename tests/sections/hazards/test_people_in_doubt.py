"""An imported table may leave in doubt how many people a hazard kills."""

from dataclasses import replace

from silcase.sections.hazards.worksheet_doubt import with_unread_rows
from tests.sections.hazards.paths import threat


def test_a_doubt_about_the_number_of_people_alone_is_a_worse_reading(hazard):
    written = hazard(threat()).hazard
    assert with_unread_rows(written) is None
    _, worse = with_unread_rows(replace(written, table_doubts=replace(written.table_doubts, people=2)))
    assert [each.people for each in worse.threats] == [2]

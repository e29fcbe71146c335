"""The address of each page."""

from urllib.parse import urlencode

from silcase.study.fields import key_name
from silcase.web.shapes import Path
from silcase.web.wording import SECTIONS


def page_of(path: Path) -> str:
    """The page on which a place in the study is edited."""
    if len(path) < 2 or (section := key_name(str(path[0]))) not in SECTIONS:
        return "/"
    return f"/{section}?{urlencode({'name': path[1]})}"

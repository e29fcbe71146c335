"""Blocks as one self-contained HTML page."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from importlib.resources import files

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from silcase.report.blocks import Document, is_empty
from silcase.units import format_number
from silcase.version import __version__


def anchor(key: tuple[str, ...]) -> str:
    """An id that is safe in a URL and differs for names that differ."""
    readable = re.sub(r"[^A-Za-z0-9]+", "-", "-".join(key))[:40].strip("-")
    return f"{readable}-{hashlib.sha256(repr(key).encode()).hexdigest()[:8]}"


def stylesheet() -> str:
    return (files("silcase.report") / "templates" / "report.css").read_text("utf-8")


def _within_page(key: tuple[str, ...]) -> str:
    return f"#{anchor(key)}"


@cache
def environment(*packages: str, href: Callable[[tuple[str, ...]], str] = _within_page) -> Environment:
    """The report's templates, beside those of `packages`. `href` says where a reference to a section leads."""
    loader = ChoiceLoader([PackageLoader(package) for package in (*packages, "silcase.report")])
    made = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    made.filters |= {"anchor": anchor, "number": format_number, "kind": lambda value: type(value).__name__}
    made.tests["empty"] = is_empty
    made.globals |= {"version": __version__, "href": href}
    return made


def render_html(document: Document) -> str:
    return environment().get_template("report.html").render(document=document, style=Markup(stylesheet()))

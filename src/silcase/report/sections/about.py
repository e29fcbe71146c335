"""The title, source and notes that any item may have."""

from silcase.report.blocks import Facts
from silcase.study.model import About


def heading(kind: str, name: str, about: About) -> str:
    return f"{kind} {name}: {about.title}" if about.title else f"{kind} {name}"


def about_facts(about: About) -> Facts:
    return Facts([("Source", about.source), ("Notes", about.notes)])


def remarks(about: About) -> str:
    """All three in one cell."""
    return "\n".join(filter(None, (about.title, about.source and f"Source: {about.source}", about.notes)))

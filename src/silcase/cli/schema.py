"""`silcase schema`"""

from silcase.cli.options import print_json


def schema() -> None:
    """Print the study's JSON Schema, for editors."""
    from silcase.study.schema import editor_schema

    print_json(editor_schema())

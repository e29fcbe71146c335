"""`silcase schema`"""

from silcase.cli.options import print_json


def schema() -> None:
    """Print the study's JSON Schema, for editors."""
    from silcase.study.schema import StudySpec

    print_json({"$schema": "https://json-schema.org/draft/2020-12/schema"} | StudySpec.model_json_schema())

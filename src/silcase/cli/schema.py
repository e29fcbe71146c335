"""`silcase schema`"""

from typing import Any

from silcase.cli.options import print_json


def _lenient(schema: Any) -> Any:
    """The loader takes one value for a list of values, and null for no value. An editor should not flag them."""
    if isinstance(schema, list):
        return list(map(_lenient, schema))
    if not isinstance(schema, dict):
        return schema
    made = {key: _lenient(value) for key, value in schema.items()}
    if made.get("type") == "array" and "$ref" not in made["items"]:
        made["type"] = ["array", "string", "number"]
    elif "default" in made and isinstance(made.get("type"), list):
        made["type"] = [*made["type"], "null"]
    return made


def schema() -> None:
    """Print the study's JSON Schema, for editors."""
    from silcase.study.schema import StudySpec

    print_json({"$schema": "https://json-schema.org/draft/2020-12/schema"} | _lenient(StudySpec.model_json_schema()))

"""The Open-PSA Model Exchange Format, in which the field's tools exchange fault trees and event trees."""

from silcase.formats.openpsa.reader import Model, read_openpsa
from silcase.formats.openpsa.writer import top_names, write_openpsa

__all__ = ["Model", "read_openpsa", "top_names", "write_openpsa"]

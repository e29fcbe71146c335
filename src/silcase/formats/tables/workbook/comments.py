"""The comments and text boxes of an xlsx or xlsb sheet, which lie in parts of their own."""

import posixpath
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from silcase.formats.tables.workbook import xlsb

_KINDS = ("comments", "threadedComment", "drawing")
_TEXTS = ("comment", "threadedComment", "txBody")


def _texts_in(xml: bytes) -> Iterator[str]:
    for element in ElementTree.fromstring(xml).iter():
        if element.tag.rpartition("}")[2] in _TEXTS and (text := "".join(element.itertext()).strip()):
            yield f"{element.get('ref', '')} {text}"


def comments_of(archive: zipfile.ZipFile, sheet_part: str) -> Iterator[str]:
    (folder, name), names = posixpath.split(sheet_part), archive.namelist()
    links = f"{folder}/_rels/{name}.rels"
    for link in ElementTree.fromstring(archive.read(links)) if links in names else ():
        part = posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/")
        if link.get("Type", "").rpartition("/")[2] in _KINDS and part in names:
            yield from (xlsb.comments_in if part.endswith(".bin") else _texts_in)(archive.read(part))

"""GML and KML made safe to hand to GDAL."""

import re
from pathlib import Path
from xml.parsers import expat

from netopt.formats.files import file_error, is_confined
from netopt.formats.text import decode

_DECLARATION = re.compile(r"\s*<\?xml[^>]*>")
_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", re.I)
# What makes one of GDAL's other drivers take an XML file for a pointer to data elsewhere.
_POINTER = re.compile(r"OGRVRTDataSource|OGRWFSDataSource|WFS_Capabilities|gdal_streamed_alg", re.I)
# GDAL would take any other name of a CRS for a definition, or for a file that holds one.
_ODD_CRS = re.compile(
    r"""srsName(?!\s*=\s*["'](\w[\w:.,-]*|https?://www\.opengis\.net/[\w/.#-]+)?["'])""", re.I
)


def plain_xml(content: bytes, path: Path, encoding: str | None, kind: str) -> bytes:
    """Well-formed `gml` or `kml` in UTF-8, without entities or the address of any schema."""
    declared = _ENCODING.match(content)
    text = decode(content, path, encoding or (declared[1].decode() if declared else None))
    if declaration := _DECLARATION.match(text):
        text = text[declaration.end() :]
    roots: list[str] = []

    def note_root(name: str, _: object) -> None:
        roots.append(name.rpartition(":")[2])
        parser.StartElementHandler = None

    def refuse_entities(*_: object) -> None:
        raise file_error(path, "a DOCTYPE is not read; save the file without one")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = note_root, refuse_entities
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        message = f"this is not {kind.upper()}: {expat.ErrorString(error.code)}; save it again"
        raise file_error(path, message, error.lineno) from None
    fits = roots == ["kml"] if kind == "kml" else "opengis.net/gml" in text[:4096]
    if not fits or _POINTER.search(text):
        raise file_error(path, f"this is not {kind.upper()}; save the layer itself in that format")
    if kind == "kml" and "<NetworkLink" in text:
        raise file_error(path, "it links to data elsewhere; save the places themselves as KML")
    if kind == "gml" and is_confined() and _ODD_CRS.search(text):
        raise file_error(path, "an srsName is not a code; give one such as EPSG:5255")
    body = text.replace("schemaLocation", "schemaUnused")
    return f'<?xml version="1.0" encoding="UTF-8"?>{body}'.encode()

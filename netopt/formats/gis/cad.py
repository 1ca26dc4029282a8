"""DXF drawings, through ezdxf: GDAL would turn a hydrant's block into lines."""

import io
import logging
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import networkx as nx
import shapely
from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.path import make_path

from netopt.formats.files import file_error, read_bytes
from netopt.formats.gis.features import Layer, as_columns

APPLICATION = "NETOPT"

_CURVES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "SPLINE", "ELLIPSE")
_ARC_SAG = 0.005
_MAX_NESTED = 50_000
# Drawings that call themselves Western are Turkish here: the two pages differ in six letters.
_TURKISH = str.maketrans("ÐÝÞðýþ", "ĞİŞğış")

logging.getLogger("ezdxf").addHandler(logging.NullHandler())

_Feature = tuple[str, shapely.Geometry, dict[str, str]]


def read_dxf(path: Path, _encoding: str | None) -> list[Layer]:
    """Model space by layer. A block is a point, with its attributes; so is a circle's centre."""
    content = read_bytes(path)
    found: dict[str, list[_Feature]] = defaultdict(list)
    try:
        for entity in _entities(_drawing(content)):
            if (geometry := _geometry(entity)) is not None:
                feature = entity.dxf.handle, geometry, _attributes(entity)
                found[_text(entity.dxf.layer)].append(feature)
    # ezdxf fails on a damaged drawing with errors of many types.
    except Exception:
        raise file_error(path, "this is not a readable DXF drawing; save it again as DXF") from None
    layers = []
    for name, features in found.items():
        handles, geometries, records = zip(*features, strict=True)
        layers.append(Layer(str(path), name, None, handles, geometries, as_columns(records)))
    return layers


def _drawing(content: bytes) -> Drawing:
    if content.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(content))
    if b"EOF" not in content[-64:]:
        raise EOFError
    return recover.read(io.BytesIO(content), errors="replace")[0]


def _entities(drawing: Drawing) -> Iterator[Any]:
    """Model space, with each block that only groups others replaced by those with attributes."""
    holders = _holders(drawing)

    def is_group(entity: Any) -> bool:
        is_bare_block = entity.dxftype() == "INSERT" and not entity.attribs
        return is_bare_block and entity.dxf.name.lower() in holders

    entities: list[Any] = list(drawing.modelspace())
    limit = len(entities) + _MAX_NESTED
    for entity in entities:
        if len(entities) > limit:
            raise RecursionError
        if not is_group(entity):
            yield entity
            continue
        for inner in entity.virtual_entities():
            if is_group(inner) or (inner.dxftype() == "INSERT" and inner.attribs):
                # AutoCAD selects it by the outer block, and shows its layer 0 as that one's.
                inner.dxf.handle = entity.dxf.handle
                inner.dxf.layer = entity.dxf.layer if inner.dxf.layer == "0" else inner.dxf.layer
                entities.append(inner)


def _holders(drawing: Drawing) -> set[str]:
    """The names of the blocks that hold, however deeply, a block with attributes."""
    holds: nx.DiGraph[str] = nx.DiGraph()
    holds.add_node("")
    for block in drawing.blocks:
        for inner in block.query("INSERT"):
            has_values = bool(getattr(inner, "attribs", ()))
            holds.add_edge(block.name.lower(), "" if has_values else inner.dxf.name.lower())
    return nx.ancestors(holds, "")


def _geometry(entity: Any) -> shapely.Geometry | None:
    kind = entity.dxftype()
    if kind == "POINT":
        return shapely.Point(entity.dxf.location.xyz)
    if kind in ("INSERT", "CIRCLE"):
        centre = entity.dxf.insert if kind == "INSERT" else entity.dxf.center
        return shapely.Point(entity.ocs().to_wcs(centre).xyz)
    is_mesh = kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)
    if kind not in _CURVES or is_mesh:
        return None
    curve = make_path(entity)
    vertices = [vertex.xyz for vertex in curve.flattening(_ARC_SAG)]
    return shapely.LineString(vertices if len(vertices) > 1 else [curve.start.xyz] * 2)


def _attributes(entity: Any) -> dict[str, str]:
    """A block's attributes, and the NAME=VALUE data that netopt attaches to its own lines."""
    pairs = [(tag.dxf.tag, tag.dxf.text) for tag in getattr(entity, "attribs", ())]
    if entity.has_xdata(APPLICATION):
        pairs += [str(tag.value).partition("=")[::2] for tag in entity.get_xdata(APPLICATION)]
    return {_text(name): _text(value) for name, value in pairs}


def _text(text: str) -> str:
    return decode_dxf_unicode(text.translate(_TURKISH))

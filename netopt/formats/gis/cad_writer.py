"""Layers as a DXF drawing: polylines with their data attached, and blocks with attributes."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import cycle, repeat
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from ezdxf import zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from netopt.formats.gis.cad import APPLICATION
from netopt.formats.gis.writer import MapLayer
from netopt.formats.sheets import Value, is_missing
from netopt.language import Language, say

_COLOURS = (5, 1, 3, 6, 30, 4, 200, 94, 14, 150, 42, 230)
_LETTERS_ALONG_A_LINE = 45
_LONGEST_TEXT = 250


def write_dxf(path: Path, layers: Sequence[MapLayer], language: Language, note: str) -> None:
    """Each group has a CAD layer and a colour, and each layer's labels a layer of their own."""
    shapes = [shape for layer in layers for shape in layer.geometries]
    lengths = [shape.length for shape in shapes if shape.length]
    height = float(np.median(lengths)) / _LETTERS_ALONG_A_LINE if lengths else 1.0
    sheet = _Sheet(height, language)
    for layer in layers:
        labels, groups = layer.labels or repeat(""), layer.groups or repeat("")
        for shape, row, label, group in zip(
            layer.geometries, layer.rows, labels, groups, strict=False
        ):
            place = sheet.layer(f"{layer.name} {group}")
            if layer.shape == "Point":
                sheet.add_point(shape, row, place)
            else:
                sheet.add_line(shape, row, place)
            if label:
                sheet.add_label(shape, label, sheet.layer(f"{layer.name} text", colour=7))
    if shapes:
        west, south, east, north = shapely.total_bounds(shapes)
        zoom.window(sheet.space, (west, south), (east, north))
        if note:
            corner = shapely.Point(west, north + 4 * height)
            sheet.add_label(corner, note, sheet.layer("note", colour=1))
    sheet.drawing.saveas(path)


class _Sheet:
    def __init__(self, text_height: float, language: Language) -> None:
        self._height, self._language = text_height, language
        self._colours = cycle(_COLOURS)
        self.drawing = new("R2010", units=0)
        self.drawing.appids.add(APPLICATION)
        self.drawing.styles.get("Standard").dxf.font = "arial.ttf"
        self.space: Any = self.drawing.modelspace()

    def layer(self, name: str, colour: int | None = None) -> str:
        name = re.sub(r"[^\w.-]+", "_", name.strip()).upper()[:_LONGEST_TEXT]
        if name not in self.drawing.layers:
            self.drawing.layers.add(name, color=colour or next(self._colours))
        return name

    def add_line(self, shape: shapely.Geometry, row: Mapping[str, Value], layer: str) -> None:
        data = [(1000, f"{name}={text}"[:_LONGEST_TEXT]) for name, text in self._texts(row).items()]
        for part in shapely.get_parts(shape):
            points = shapely.get_coordinates(part).tolist()
            line = self.space.add_lwpolyline(points, format="xy", dxfattribs={"layer": layer})
            line.set_xdata(APPLICATION, data)

    def add_point(self, shape: shapely.Geometry, row: Mapping[str, Value], layer: str) -> None:
        if layer not in self.drawing.blocks:
            self.drawing.blocks.new(layer).add_circle((0, 0), self._height / 2)
        place = shape.x, shape.y
        block = self.space.add_blockref(layer, place, dxfattribs={"layer": layer})
        hidden = {"layer": layer, "height": self._height, "flags": 1}
        for name, text in self._texts(row).items():
            block.add_attrib(name, text, place, hidden)

    def add_label(self, shape: shapely.Geometry, label: str, layer: str) -> None:
        # AutoCAD reads %% as the start of a code, and %%% as a per cent sign.
        plain = re.sub("%{2,}", lambda run: "%%%" * len(run[0]), self._text(label))
        text = self.space.add_text(plain, height=self._height, dxfattribs={"layer": layer})
        if shape.geom_type == "Point":
            text.set_placement((shape.x + self._height, shape.y - 1.5 * self._height))
            return
        before, middle, after = shapely.line_interpolate_point(
            shape, (0.49, 0.5, 0.51), normalized=True
        )
        angle = math.degrees(math.atan2(after.y - before.y, after.x - before.x))
        text.dxf.rotation = (angle + 90) % 180 - 90
        text.set_placement((middle.x, middle.y), align=TextEntityAlignment.BOTTOM_CENTER)

    def _texts(self, row: Mapping[str, Value]) -> dict[str, str]:
        return {
            name: self._text(value) if isinstance(value, str) else f"{value:.10g}"
            for name, value in row.items()
            if not is_missing(value)
        }

    def _text(self, text: str) -> str:
        return re.sub(r"[\0-\x1f]+", " ", say(text, self._language))[:_LONGEST_TEXT]

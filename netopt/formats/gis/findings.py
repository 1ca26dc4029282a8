"""Repairs and faults that have a place on the map: as messages, and as layers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from hydraulics.arrays import Floats
from hydraulics.errors import Fault
from netopt.formats.gis.crs import Frame
from netopt.formats.gis.drawing import Feature
from netopt.formats.gis.noding import Mend, Repair
from netopt.formats.gis.writer import MapLayer
from netopt.language import Text, phrase

_LISTED_TOGETHER = 20
_LONGEST_DETAIL = 120

_MENDS = {
    Mend.NO_LENGTH: Text("dropped lines of no length", "uzunluğu olmayan çizgiler atıldı"),
    Mend.DUPLICATE: Text("dropped duplicate lines", "yinelenen çizgiler atıldı"),
    Mend.OVERLAP: Text(
        "dropped duplicate stretches that lie along another line",
        "başka bir çizgiyle çakışan kesimler atıldı",
    ),
    Mend.GAP: Text("snapped line ends that missed", "boşta kalan çizgi uçları birleştirildi"),
    Mend.TEE: Text("split lines at a tee", "çizgiler branşman noktasında bölündü"),
    Mend.TOO_SHORT: Text(
        "dropped stretches that snapping closed up", "birleştirmeyle kapanan kısa kesimler atıldı"
    ),
    Mend.LEFT_APART: Text(
        "did not join junctions to a line nearby, as that would close a loop",
        "göz oluşturacağı için yakındaki çizgiye bağlanmayan düğümler",
    ),
    Mend.SIDE_BY_SIDE: Text(
        "kept lines that run together and then part as two pipes, and priced both; if they are "
        "one, start the branch where they part",
        "birlikte gidip ayrılan çizgiler iki boru sayıldı ve ikisi de fiyatlandı; tek boruysa "
        "branşmanı ayrıldıkları yerden başlatın",
    ),
}


@dataclass(frozen=True)
class Finding:
    """`place` is (x, y) on the frame, and `lines` are any that it is about."""

    kind: str
    file: str
    detail: str
    place: Sequence[float] | Floats
    lines: Sequence[Floats] = ()


@dataclass
class Findings:
    """`problems` stop the import. `repairs` are what was done, or is worth a look."""

    frame: Frame
    problems: list[Finding] = field(default_factory=list)
    repairs: list[Finding] = field(default_factory=list)

    def add_repairs(self, repairs: Sequence[Repair], lines: Sequence[Feature]) -> None:
        for repair in sorted(repairs, key=lambda repair: (repair.kind.value, repair.line)):
            line = lines[repair.line]
            other = "" if repair.other is None else f" / {lines[repair.other].label}"
            detail = with_size(line.label + other, repair.size_m)
            self.repairs.append(Finding(_MENDS[repair.kind], line.file, detail, repair.place))

    def note(self, kind: Text, feature: Feature, size_m: float = 0.0) -> None:
        detail = with_size(feature.label, size_m)
        self.repairs.append(Finding(kind, feature.file, detail, feature.vertices[0]))

    def refuse(self, kind: str, feature: Feature, message: str) -> None:
        self.problems.append(Finding(kind, feature.file, message, feature.vertices[0]))

    def faults(self) -> list[Fault]:
        digits = 6 if self.frame.crs.is_geographic else 1
        return [
            Fault(f"at {x:z.{digits}f}, {y:z.{digits}f}: {problem.detail}", problem.file)
            for problem, (x, y) in zip(self.problems, self._places(self.problems), strict=True)
        ]

    def warnings(self) -> Iterator[str]:
        """Every repair, with those of a kind together."""
        alike = defaultdict(list)
        for repair in self.repairs:
            alike[repair.file, repair.kind].append(repair.detail)
        for (file, kind), details in alike.items():
            for start in range(0, len(details), _LISTED_TOGETHER):
                some = details[start : start + _LISTED_TOGETHER]
                span = f"{start + 1}-{start + len(some)}/" if len(some) < len(details) else ""
                turkish = "; ".join(getattr(detail, "turkish", detail) for detail in some)
                yield phrase(
                    "{file}: {kind} ({count}): {details}",
                    "{file}: {kind} ({count}): {details}",
                    file=file,
                    kind=kind,
                    count=f"{span}{len(details)}",
                    details=Text("; ".join(some), turkish),
                )

    def layers(self) -> list[MapLayer]:
        """A marker for each problem, the lines of loops and islands, and the repairs."""
        long = [problem for problem in self.problems if problem.lines]
        lines = [shapely.MultiLineString([line[:, :2] for line in each.lines]) for each in long]
        on_map = shapely.transform(lines, self.frame.from_metres) if lines else []
        return [
            _layer("problems", "Point", self.problems, shapely.points(self._places(self.problems))),
            _layer("problem_lines", "MultiLineString", long, on_map),
            _layer("repairs", "Point", self.repairs, shapely.points(self._places(self.repairs))),
        ]

    def _places(self, findings: Sequence[Finding]) -> Floats:
        places = np.array([finding.place[:2] for finding in findings]).reshape(-1, 2)
        return self.frame.from_metres(places) if findings else places


def with_size(label: str, size_m: float) -> str:
    if not size_m:
        return label
    return phrase("{label}, {size:.2f} m", "{label}, {size:.2f} m", label=label, size=float(size_m))


def _layer(
    name: str, shape: str, findings: Sequence[Finding], geometries: Sequence[shapely.Geometry]
) -> MapLayer:
    rows = [
        {"kind": each.kind, "file": each.file[-_LONGEST_DETAIL:], "detail": _cut(each.detail)}
        for each in findings
    ]
    return MapLayer(name, shape, list(geometries), rows)


def _cut(text: str) -> str:
    """Short enough for a shapefile."""
    return text.encode()[:250].decode(errors="ignore")

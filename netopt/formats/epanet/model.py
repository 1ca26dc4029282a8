"""Reading an `.inp` file as it stands: nodes and links, loops and all."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from hydraulics.errors import by_line, raise_faults
from netopt.formats.epanet.elements import (
    ACTIVE,
    CLOSED,
    DARCY_WEISBACH,
    JUNCTION,
    OPEN,
    PRV,
    PUMP,
    RESERVOIR,
    TANK,
    VALVES,
    Link,
    Model,
    Node,
)
from netopt.formats.epanet.options import is_old_multiplier, read_options
from netopt.formats.epanet.rows import Row, Rows
from netopt.formats.files import file_error
from netopt.formats.text import ReadOptions
from netopt.language import Text, phrase, some_of
from netopt.network.pipe import Point

_Element = TypeVar("_Element", Node, Link)

_CHECK_VALVE = "CV"


def read_model(path: Path, options: ReadOptions) -> Model:
    """The file's nodes and links; `InputError` with every row that cannot be read."""
    rows = Rows(path, options)
    if not rows.of("PIPES"):
        raise file_error(
            path, "no pipes under [PIPES]; in EPANET, save the model by File > Export > Network"
        )
    return _ModelReader(rows).model()


class _ModelReader:
    def __init__(self, rows: Rows) -> None:
        self._rows = rows
        self._units = read_options(rows)
        self._nodes: dict[str, Node] = {}
        self._links: dict[str, Link] = {}
        self._patterns_used: set[str] = set()

    def model(self) -> Model:
        rows = self._rows
        for row in rows.of("JUNCTIONS"):
            self._add(self._nodes, row, self._junction(row))
        for row in rows.of("RESERVOIRS") + rows.of("TANKS"):
            self._add(self._nodes, row, self._store(row))
        for section, read in ("PIPES", self._pipe), ("PUMPS", self._pump), ("VALVES", self._valve):
            for row in filter(self._has_ends, rows.of(section)):
                self._add(self._links, row, read(row))
        self._read_demands()
        self._read_statuses()
        self._read_map()
        warnings = tuple(self._warnings())
        raise_faults(by_line(rows.faults))
        return Model(
            nodes=self._nodes,
            links=tuple(self._links.values()),
            formula=self._units.formula,
            title="\n".join(" ".join(row.words) for row in rows.of("TITLE")),
            file=rows.file,
            warnings=warnings,
        )

    def _add(self, known: dict[str, _Element], row: Row, element: _Element) -> None:
        first = known.setdefault(element.name, element)
        if first is not element:
            self._rows.fail(row, f"the ID {first.name} is also on line {first.line}; rename one")

    def _find(self, known: Mapping[str, _Element], row: Row, what: str) -> _Element | None:
        if row.words[0] not in known:
            self._rows.fail(row, f"there is no {what} '{row.words[0]}'; correct or delete the row")
        return known.get(row.words[0])

    def _junction(self, row: Row) -> Node:
        return Node(
            row.words[0],
            elevation_m=self._rows.number(row, 1, "elevation", self._units.length_m),
            demand_lps=self._demand(row, 2) if len(row.words) > 2 else 0.0,
            note=self._rows.note(row),
            line=row.line,
        )

    def _demand(self, row: Row, at: int) -> float:
        demand = self._rows.number(row, at, "demand", self._units.demand_lps)
        if demand:
            self._patterns_used.update(row.words[at + 1 : at + 2] or [self._units.default_pattern])
        return demand

    def _store(self, row: Row) -> Node:
        """As in EPANET, a short row is a reservoir and a long one a tank, in either section."""
        is_tank = len(row.words) > 3
        what = "elevation" if is_tank else "head"
        head = level = self._rows.number(row, 1, what, self._units.length_m)
        if is_tank:
            head += self._rows.number(row, 2, "initial level", self._units.length_m)
        else:
            self._patterns_used.update(row.words[2:])
        return Node(
            row.words[0],
            kind=TANK if is_tank else RESERVOIR,
            elevation_m=level,
            head_m=head,
            note=self._rows.note(row),
            line=row.line,
        )

    def _has_ends(self, row: Row) -> bool:
        name, ends = row.words[0], row.words[1:3]
        if len(ends) < 2:
            self._rows.fail(row, f"link {name[:40]} needs two nodes, with spaces between; add them")
        elif ends[0] == ends[1]:
            self._rows.fail(row, f"link {name} starts and ends at {ends[0]}; correct an end")
        for end in ends:
            if end not in self._nodes:
                self._rows.fail(row, f"link {name}: there is no node '{end}'; correct or add it")
        return len(ends) == 2

    def _pipe(self, row: Row) -> Link:
        rows, units = self._rows, self._units
        length = rows.number(row, 3, "length", units.length_m)
        if length <= 0:
            rows.fail(row, f"pipe {row.words[0]} is {row.words[3]} long; give a length above zero")
        # The status may stand in the place of the minor loss.
        states = (OPEN, CLOSED, _CHECK_VALVE)
        status_at = 6 if row.keyword(6) in states else 7
        status = row.keyword(status_at) or OPEN
        if status not in states:
            rows.fail(row, f"pipe {row.words[0]} has the status '{status}'; use OPEN, CLOSED or CV")
        # Darcy-Weisbach roughness is in thousandths of the unit of length.
        wall = units.length_m if units.formula == DARCY_WEISBACH else 1.0
        return Link(
            *row.words[:3],
            length_m=length,
            bore_mm=rows.optional(row, 4, "diameter", units.bore_mm),
            roughness=rows.optional(row, 5, "roughness", wall),
            minor_loss=(status_at == 7 and rows.optional(row, 6, "minor loss")) or 0.0,
            status=CLOSED if status == CLOSED else OPEN,
            check_valve=status == _CHECK_VALVE,
            note=rows.note(row),
            line=row.line,
        )

    def _pump(self, row: Row) -> Link:
        return Link(*row.words[:3], kind=PUMP, line=row.line)

    def _valve(self, row: Row) -> Link:
        kind = row.keyword(4)
        if kind not in VALVES:
            known = ", ".join(VALVES)
            self._rows.fail(row, f"valve {row.words[0]} has the type '{kind}'; use one of {known}")
        return Link(
            *row.words[:3],
            kind=kind,
            bore_mm=self._rows.optional(row, 3, "diameter", self._units.bore_mm),
            setting=self._setting(row, 5, kind),
            minor_loss=self._rows.optional(row, 6, "minor loss") or 0.0,
            status=ACTIVE,
            line=row.line,
        )

    def _setting(self, row: Row, at: int, kind: str) -> float | None:
        if kind == "GPV":  # whose setting names a curve
            return None
        return self._rows.number(row, at, "setting", self._units.pressure_m if kind == PRV else 1)

    def _read_demands(self) -> None:
        """A junction's rows in [DEMANDS] add up, and replace the demand in [JUNCTIONS]."""
        junctions = {name: node for name, node in self._nodes.items() if node.kind == JUNCTION}
        totals: dict[str, float] = defaultdict(float)
        for row in self._rows.of("DEMANDS"):
            if not is_old_multiplier(row) and (node := self._find(junctions, row, JUNCTION)):
                totals[node.name] += self._demand(row, 1)
        for name, total in totals.items():
            self._nodes[name] = replace(self._nodes[name], demand_lps=total)
        for row in self._rows.of("EMITTERS"):
            node = self._find(self._nodes, row, JUNCTION)
            if node and self._rows.number(row, 1, "emitter coefficient"):
                self._nodes[node.name] = replace(node, emitter=True)

    def _read_statuses(self) -> None:
        for row in self._rows.of("STATUS"):
            if (link := self._find(self._links, row, "link")) is None:
                continue
            if len(row.words) != 2:
                self._rows.fail(row, "a row of [STATUS] holds one link and its status; correct it")
            elif row.keyword(1) in (OPEN, CLOSED, ACTIVE):
                self._links[link.name] = replace(link, status=row.keyword(1))
            elif link.kind in VALVES:
                setting = self._setting(row, 1, link.kind)
                self._links[link.name] = replace(link, setting=setting, status=ACTIVE)
            else:
                running = self._rows.number(row, 1, "status")
                self._links[link.name] = replace(link, status=OPEN if running else CLOSED)

    def _read_map(self) -> None:
        """EPANET passes over the places of elements that no longer exist, and so do we."""
        for row in self._rows.of("COORDINATES"):
            if node := self._nodes.get(row.words[0]):
                x, y = self._point(row)
                self._nodes[node.name] = replace(node, x=x, y=y)
        bends: dict[str, list[Point]] = defaultdict(list)
        for row in self._rows.of("VERTICES"):
            if row.words[0] in self._links:
                bends[row.words[0]].append(self._point(row))
        for name, points in bends.items():
            self._links[name] = replace(self._links[name], vertices=tuple(points))

    def _point(self, row: Row) -> Point:
        return self._rows.number(row, 1, "x"), self._rows.number(row, 2, "y")

    def _warnings(self) -> Iterator[str]:
        if not self._units.states_units:
            yield Text(
                "the file states no UNITS, so it is read as EPANET would, in gallons per minute "
                "and feet; if it is metric, add UNITS LPS under [OPTIONS]",
                "dosyada UNITS yok; EPANET'teki gibi galon/dakika ve fit olarak okundu. Metrik "
                "ise [OPTIONS] altına UNITS LPS ekleyin",
            )
        unused = [name for name in ("CONTROLS", "RULES", "LEAKAGE") if self._rows.of(name)]
        if unused := unused + self._rows.unknown_sections():
            yield phrase(
                "these sections are not applied: {names}",
                "şu bölümler uygulanmadı: {names}",
                names=some_of([f"[{name}]" for name in unused]),
            )
        yield from self._pattern_warnings()

    def _pattern_warnings(self) -> Iterator[str]:
        factors: dict[str, list[float]] = defaultdict(list)
        for row in self._rows.of("PATTERNS"):
            if row.words[0] in self._patterns_used:
                places = range(1, len(row.words))
                factors[row.words[0]] += (self._rows.number(row, at, "factor") for at in places)
        peaks = [f"{name} (×{max(own):g})" for name, own in factors.items() if set(own) - {1}]
        if peaks:
            yield phrase(
                "base demands and heads are used, without the time patterns, whose peaks are: "
                "{peaks}; to size for a peak, put it in DEMAND MULTIPLIER",
                "temel debi ve su kotları, zaman desenleri olmadan kullanıldı; desenlerin pikleri: "
                "{peaks}. Pike göre boyutlandırmak için DEMAND MULTIPLIER kullanın",
                peaks=some_of(peaks),
            )

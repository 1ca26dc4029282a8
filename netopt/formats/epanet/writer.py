"""Writing a design as an `.inp` file."""

import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path

from netopt.formats.epanet.elements import JUNCTION, PRV, RESERVOIR, Model
from netopt.formats.epanet.export import design_model
from netopt.formats.epanet.notes import EXPORT_TITLE, Note, write_note
from netopt.sizing.design import Design

_Row = tuple[str | float | Note | None, ...]

_COLUMN = 15


def write_inp(path: Path, design: Design) -> None:
    """A model in which EPANET finds the design's own flows and pressures."""
    model = design_model(design)
    lines = [*_title(design), *_remarks(design, model), "", *_sections(model), "[END]", ""]
    path.write_text("\n".join(lines), encoding="utf-8", newline="\r\n")


def _title(design: Design) -> list[str]:
    """EPANET keeps three lines of 79 letters, which is all that survives saving there."""
    formula = design.project.criteria.losses.formula
    return [
        "[TITLE]",
        EXPORT_TITLE,
        "Demands balance the pipes' design flows: they are not the hydrants' flows.",
        f"Each C gives the {formula} loss, with minor losses, at the design flow.",
    ]


def _remarks(design: Design, model: Model) -> Iterator[str]:
    keys = {key for node in model.nodes.values() for key in node.note}
    remarks = {
        "Clement flows do not add up at junctions, so each demand is the design flow that arrives "
        "less the design flows that leave, and may be negative. EPANET has no Lechapt-Calmon, so "
        "each pipe has an equivalent Hazen-Williams roughness. Pressures are those of the design "
        "only while the demands are left as they are.": True,
        "A pumped source is a reservoir at the head that its station delivers; pump_head is the "
        "lift included in it.": bool(design.pumps),
        "A junction marked 'added' is a change of size, a point of the ground profile or the "
        "outlet of a reducer.": "added" in keys,
        "Where EPANET forbids a node's name, id= after its row gives it.": "id" in keys,
        "The network has no coordinates: the map is a diagram.": "map" in keys,
    }
    for remark, applies in remarks.items():
        if applies:
            yield from textwrap.wrap(remark, 79, initial_indent="; ", subsequent_indent="; ")


def _sections(model: Model) -> Iterator[str]:
    nodes, links = model.nodes.values(), model.links
    yield from _section(
        "JUNCTIONS",
        "ID Elevation Demand",
        ((n.name, n.elevation_m, n.demand_lps, n.note) for n in nodes if n.kind == JUNCTION),
    )
    yield from _section(
        "RESERVOIRS", "ID Head", ((n.name, n.head_m, n.note) for n in nodes if n.kind == RESERVOIR)
    )
    yield from _section(
        "PIPES",
        "ID Node1 Node2 Length Diameter Roughness MinorLoss Status",
        (
            (p.name, p.start, p.end, p.length_m, p.bore_mm, f"{p.roughness:.7g}", 0, "Open", p.note)
            for p in model.pipes
        ),
    )
    yield from _section(
        "VALVES",
        "ID Node1 Node2 Diameter Type Setting MinorLoss",
        ((v.name, v.start, v.end, v.bore_mm, PRV, v.setting, 0) for v in links if v.kind == PRV),
    )
    yield from _section("TIMES", "", [("DURATION", 0)])
    yield from _section("OPTIONS", "", _options(model))
    yield from _section("COORDINATES", "Node X Y", ((n.name, n.x, n.y) for n in nodes if n.place))
    yield from _section(
        "VERTICES", "Link X Y", ((link.name, *bend) for link in links for bend in link.vertices)
    )


def _options(model: Model) -> Iterator[_Row]:
    yield "UNITS", "LPS"
    yield "HEADLOSS", "H-W"
    yield "TRIALS", 500
    yield "ACCURACY", 0.001
    # ACCURACY is relative to all flows together, so EPANET would stop before a small branch's
    # reducers or doubled pipes have settled. A finer one is never met where many pipes are dry.
    if any(link.kind == PRV or "beside" in link.note for link in model.links):
        yield "FLOWCHANGE", 0.01, ";needs EPANET 2.2 or later"


def _section(title: str, headings: str, rows: Iterable[_Row]) -> Iterator[str]:
    yield f"[{title}]"
    if headings:
        yield ";" + _aligned(headings.split())
    for row in rows:
        yield " " + _aligned(map(_word, row))
    yield ""


def _aligned(words: Iterable[str]) -> str:
    return " ".join(word.ljust(_COLUMN) for word in words).rstrip()


def _word(value: str | float | Note | None) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, int | float):
        return f"{value:z.12g}"
    return f";{write_note(value)}" if value else ""

"""What the map tells of each node and pipe, ready to read."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from netopt.language import Text
from netopt.network.criteria import Source
from netopt.report.design.sheets import segment_label
from netopt.report.html.study import Study
from netopt.report.html.wording import Wording
from netopt.sizing.design import Segment

_GROUND = Text("Ground level", "Zemin kotu")

# A label, a value for each pipe, the decimals and the unit.
Measured = tuple[str, Sequence[float | None], int, str]


class Detail(NamedTuple):
    """`values` are by pipe, and empty where the detail does not apply."""

    label: str
    values: Sequence[str]


def node_details(study: Study, words: Wording) -> list[Detail]:
    pipes = study.project.pipes
    sized = study.design.pipes if study.design else ()
    ends = [pipe.to_node for pipe in pipes]
    at_design_flow = Text("Pressure at design flow", "Proje debisinde basınç")
    pressure = at_design_flow if study.reliability else Text("Pressure", "Basınç")
    rows: Sequence[Measured] = (
        (Text("Short by", "Eksik basınç"), list(map(study.node_deficits_m.get, ends)), 2, "m"),
        (Text("Reliability", "Güvenilirlik"), _percents(study), 2, "%"),
        (pressure, [s.pressure_m for s in sized], 2, "m"),
        (Text("Required", "İstenen basınç"), study.derived.required_pressures_m, 2, "m"),
        (Text("Static pressure", "Statik basınç"), [s.static_pressure_m for s in sized], 2, "m"),
        (Text("Reducer outlet", "Basınç kırıcı çıkışı"), [p.valve_m for p in pipes], 2, "m"),
        (_GROUND, [pipe.elevation_m for pipe in pipes], 2, "m"),
        (Text("Area", "Alan"), [pipe.area_ha or None for pipe in pipes], 2, "ha"),
    )
    return list(_measured(rows, words))


def pipe_details(study: Study, words: Wording) -> list[Detail]:
    pipes = study.project.pipes
    sized = study.design.pipes if study.design else ()
    ridges = [study.ridge_deficits_m.get(pipe.to_node) for pipe in pipes]
    unsized = [study.unsized.get(pipe.to_node) for pipe in pipes]
    borne = [pipe.class_pressure_m if pipe else None for pipe in unsized]
    flows = [s.flow_lps for s in sized] or study.derived.flows_lps.tolist()
    rows: Sequence[Measured] = (
        (Text("Ridge short by", "Tepede eksik basınç"), ridges, 2, "m"),
        (Text("Static plus surge", "Statik ve darbe"), borne, 2, "m"),
        (Text("Length", "Uzunluk"), [pipe.length_m for pipe in pipes], 2, "m"),
        (Text("Design flow", "Proje debisi"), flows, 2, "l/s"),
        (Text("Head loss", "Yük kaybı"), [s.start_head_m - s.head_m for s in sized], 2, "m"),
        (Text("Cost", "Bedel"), [s.cost for s in sized], 2, ""),
    )
    return list(_measured(rows, words))


def source_details(source: Source, study: Study, words: Wording) -> list[tuple[str, str]]:
    pumped = study.design.source_heads_m[source.node] if study.design and source.pump else None
    rows = (
        (Text("Head after the pump", "Pompa çıkışında su kotu"), pumped),
        (Text("Water level", "Su kotu"), source.head_m),
        (_GROUND, source.elevation_m),
    )
    return [(words.show(k), words.measure(v, 2, "m")) for k, v in rows if v is not None]


def segment_details(segment: Segment, words: Wording) -> tuple[str, str]:
    figures = words.measure(segment.length_m, 2, "m"), words.measure(segment.velocity_ms, 2, "m/s")
    return words.show(segment_label(segment)), " · ".join(figures)


def _percents(study: Study) -> list[float | None]:
    if not study.reliability:
        return []
    from netopt.report.check.summary import rounded_down

    shares = (study.reliability.get(pipe.to_node) for pipe in study.project.pipes)
    return [None if share is None else rounded_down(share) for share in shares]


def _measured(rows: Sequence[Measured], words: Wording) -> Iterator[Detail]:
    for label, values, digits, unit in rows:
        if any(value is not None for value in values):
            yield Detail(words.show(label), [words.measure(v, digits, unit) for v in values])

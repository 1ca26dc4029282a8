"""An outfall's tables."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from netopt.formats.sheets import Column, Sheet, Value
from netopt.language import Text
from netopt.report.outfall import words
from netopt.report.outfall.data import Row, ballast_rows
from outfall import Analysis, Check
from outfall.keys import walk
from outfall.stations import joints

_AT = Column(Text("At", "Konum"), "m", 1)
_FLOW = Column(Text("Flow", "Debi"), "l/s", 2)
_PLANE = Column(Text("Plane", "Düzlem"))
_FROM, _TO = Column(Text("From", "Başlangıç"), "m", 1), Column(Text("To", "Bitiş"), "m", 1)

_HEADS = {
    "flow_lps": replace(_FLOW, digits=1),
    "friction_head_m": Column(Text("Friction", "Sürtünme"), "m", 3),
    "fittings_head_m": Column(Text("Fittings", "Yerel kayıp"), "m", 3),
    "diffuser_head_m": Column(Text("Diffuser", "Difüzör"), "m", 3),
    "density_head_m": Column(Text("Density", "Yoğunluk"), "m", 3),
    "tide_head_m": Column(Text("Tide", "Gelgit"), "m", 3),
    "total_head_m": Column(Text("Total", "Toplam"), "m", 3),
}
_PORTS = {
    "port": Column(Text("Port", "Delik"), digits=0),
    "at_m": _AT,
    "bore_mm": Column(Text("Bore", "İç çap"), "mm", 0),
    "diameter_mm": Column(Text("Port size", "Delik çapı"), "mm", 0),
    "flow_lps": _FLOW,
    "energy_m": Column(Text("Energy", "Enerji"), "m", 4),
    "pipe_velocity_ms": Column(Text("Pipe velocity", "Boru hızı"), "m/s", 3),
    "froude": Column("Froude", digits=1),
    "jet_reaction_kn": Column(Text("Jet reaction", "Jet tepkisi"), "kN", 3),
    "thrust_kn": Column(Text("Thrust", "İtki"), "kN", 2),
}
_BALLAST = {
    "from_m": _FROM,
    "to_m": _TO,
    "blocks": Column(Text("Blocks", "Blok sayısı"), digits=0),
    "spacing_m": Column(Text("Spacing", "Aralık"), "m", 2),
    "block_kn": Column(Text("Block in air", "Havada blok ağırlığı"), "kN", 1),
    "submerged_kn_per_m": Column(Text("Submerged", "Batık ağırlık"), "kN/m", 3),
}
_STATIONS = {
    "at_m": _AT,
    "diameter_mm": Column(Text("Diameter", "Dış çap"), "mm", 0),
    "depth_m": Column(Text("Depth", "Derinlik"), "m", 2),
    "weight_kn_per_m": Column(Text("Pipe and cover", "Boru ve örtü"), "kN/m", 3),
    "buoyancy_kn_per_m": Column(Text("Net buoyancy", "Net kaldırma"), "kN/m", 3),
    "drag_kn_per_m": Column(Text("Drag", "Sürükleme"), "kN/m", 3),
    "inertia_kn_per_m": Column(Text("Inertia", "Atalet"), "kN/m", 3),
    "lift_kn_per_m": Column(Text("Lift", "Hidrodinamik kaldırma"), "kN/m", 3),
    "ballast_kn_per_m": Column(Text("Ballast", "Tespit kütlesi"), "kN/m", 3),
    "ballast_needed_kn_per_m": Column(Text("Ballast needed", "Gereken tespit kütlesi"), "kN/m", 3),
    "sliding_swept": Column(words.SWEPT, digits=2),
    "sliding_peaks_added": Column(words.PEAKS_ADDED, digits=2),
    **{
        name: Column(words.CHECKS[name], digits=2)
        for name in ("flotation", "bearing", "thrust", "flotation_air_filled", "sliding_air_filled")
    },
}
_FREQUENCIES = {
    "plane": _PLANE,
    **{f"mode_{n}": Column(Text(f"Mode {n}", f"{n}. mod"), "rad/s", 3) for n in (1, 2, 3)},
    "dry_frequency_rad_s": Column(Text("Mode 1, no added mass", "1. mod, ek kütlesiz"), "rad/s", 3),
    "single_degree_frequency_rad_s": Column(words.SINGLE_DEGREE, "rad/s", 3),
    "single_degree_mass_kg": Column("m*", "kg", 0),
    "single_degree_stiffness_kn_per_m": Column("k*", "kN/m", 1),
}
_RESONANCE = {
    "plane": _PLANE,
    "harmonic": Column(Text("Harmonic", "Harmonik")),
    "frequency_rad_s": Column(Text("Frequency", "Frekans"), "rad/s", 3),
    "margin_percent": Column(Text("Margin", "Pay"), "%", 1),
    "loads_plane": Column(Text("Loads this plane", "Bu düzlemi yükler")),
}
_RESPONSES = {
    "cause": Column(Text("Load", "Yük")),
    "plane": _PLANE,
    "peak_mm": Column(words.BEAM, "mm", 2),
    "at_m": _AT,
    "single_degree_peak_mm": Column(words.SINGLE_DEGREE, "mm", 2),
}


def outfall_sheets(analysis: Analysis, data: Row, *, new_diffuser: bool) -> Iterator[Sheet]:
    yield _checks(analysis.checks)
    if proposed := data["proposed_ballast"]:
        yield _sheet(Text("Proposed ballast", "Önerilen tespit kütleleri"), _BALLAST, proposed)
    if own := ballast_rows(analysis, analysis.case.ballast):
        yield _sheet(Text("Ballast", "Tespit kütleleri"), _BALLAST, own)
    yield replace(_sections(analysis), on_screen=new_diffuser)
    yield _sheet(Text("Head", "Hidrolik yük"), _HEADS, data["flows"])
    yield _sheet(Text("Ports, from the tip", "Delikler, uçtan başlayarak"), _PORTS, data["ports"])
    low = [{"total": flow["flow_lps"]} | p for flow in data["flows"][1:] for p in flow["ports"]]
    total = {"total": Column(Text("Outfall flow", "Deşarj debisi"), "l/s", 1)}
    if low:
        title = Text("Ports at low flows", "Düşük debilerde delikler")
        yield replace(_sheet(title, total | _PORTS, low), on_screen=False)
    along = _sheet(Text("Stability", "Stabilite"), _STATIONS, data["stability"]["stations"])
    yield replace(along, on_screen=False)
    if data["dynamics"]:
        yield from _dynamics(data["dynamics"])
    yield Sheet(
        Text("Values used", "Kullanılan değerler"),
        (Column(Text("Key", "Anahtar")), Column(Text("Value", "Değer"))),
        lambda: [
            (key, str(value).lower() if isinstance(value, bool) else value)
            for key, _, value in walk(analysis.case)
        ],
        on_screen=False,
    )


def _sheet(title: Text, columns: Mapping[str, Column], rows: Sequence[Row]) -> Sheet:
    keys = [key for key in columns if key in rows[0]]
    return Sheet(
        title, [columns[key] for key in keys], lambda: [[_cell(r[k]) for k in keys] for r in rows]
    )


def _cell(value: Value) -> Value:
    if isinstance(value, bool):
        return Text("yes", "evet") if value else Text("no", "hayır")
    return words.TERMS.get(value, value) if isinstance(value, str) else value


def _checks(checks: Sequence[Check]) -> Sheet:
    columns = (
        Column(Text("Check", "Tahkik")),
        Column(Text("Value", "Değer"), digits=3),
        Column(Text("Rule", "Koşul")),
        Column(Text("Limit", "Sınır"), digits=2),
        Column(Text("Unit", "Birim")),
        _AT,
        Column(Text("Verdict", "Sonuç")),
    )
    rows = [
        (
            words.CHECKS[check.name],
            Text("infinite", "sonsuz") if math.isinf(check.value) else check.value,
            Text("min", "en az") if check.is_minimum else Text("max", "en çok"),
            check.limit,
            check.unit,
            check.at_m,
            words.verdict_text(check),
        )
        for check in checks
    ]
    return Sheet(Text("Checks", "Tahkikler"), columns, lambda: rows)


def _sections(analysis: Analysis) -> Sheet:
    case = analysis.case
    edges = joints(case).tolist()
    columns = (
        _FROM,
        _TO,
        Column(Text("Outer diameter", "Dış çap"), "mm", 0),
        Column(Text("At its end", "Sonunda"), "mm", 0),
        Column(Text("Wall", "Et kalınlığı"), "mm", 1),
    )
    rows = [
        (start, end, s.outer_mm, s.end_outer_mm or s.outer_mm, s.wall_mm or case.pipe.wall_mm)
        for start, end, s in zip(edges, edges[1:], case.section, strict=False)
    ]
    return Sheet(Text("Pipe", "Boru"), columns, lambda: rows)


def _dynamics(data: Row) -> Iterator[Sheet]:
    planes = [
        plane | {f"mode_{n}": value for n, value in enumerate(plane["frequencies_rad_s"], 1)}
        for plane in data["planes"]
    ]
    yield _sheet(Text("Natural frequencies", "Doğal frekanslar"), _FREQUENCIES, planes)
    if resonance := data["resonance"]:
        rows = [row | {"harmonic": f"{row['harmonic']}ω".removeprefix("1")} for row in resonance]
        yield _sheet(Text("Resonance with the wave", "Dalgayla rezonans"), _RESONANCE, rows)
    if responses := data["responses"]:
        yield _sheet(Text("Peak displacements", "En büyük deplasmanlar"), _RESPONSES, responses)

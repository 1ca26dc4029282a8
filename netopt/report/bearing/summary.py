"""The report of `netopt bearing`."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

from bearing.footing import Footing
from netopt.formats.bearing.log_curves import KPA_PER_KGF_CM2
from netopt.language import Text, phrase
from netopt.report.bearing import tables
from netopt.report.bearing.chart import draw_log
from netopt.report.bearing.study import Study, doubts
from netopt.report.document import Chart, Fact, Report

_TITLE = Text("Bearing capacity", "Taşıma gücü")
_LIMITS = Text(
    "An empirical estimate, not a code check: it ignores embedment, shape, groundwater, joints "
    "and settlement.",
    "Ampirik bir tahmindir, yönetmelik tahkiki değildir: gömülme, temel şekli, yeraltısuyu, "
    "eklemler ve oturma hesaba katılmaz.",
)
_NO_MATRIX = Text(
    "For porosity, give the rock's --matrix.", "Gözeneklilik için --matrix ile kaya türünü verin."
)


def bearing_report(study: Study, warnings: Sequence[str]) -> Report:
    pattern = "{title}: {well}" if study.source.well else "{title}"
    title = phrase(pattern, pattern, title=_TITLE, well=study.source.well[:60])
    return Report(
        title=_TITLE,
        verdict=_verdict(study),
        holds=study.holds,
        facts=[*_footing_facts(study), *_log_facts(study)],
        notes=[_LIMITS] if study.question.matrix else [_LIMITS, _NO_MATRIX],
        sheets=tables.sheets(study),
        charts=[Chart("log", title, partial(draw_log, study), (11.0, 8.0))],
        warnings=[*study.source.warnings, *warnings, *doubts(study)],
        data=partial(_data, study),
    )


def _verdict(study: Study) -> Text:
    footing, load = study.footing, study.question.load_kn
    if footing is None:
        return _range_verdict(study) if load is None else _no_width_verdict()
    values = asdict(footing)
    if load is None:
        return phrase(
            "Allowable pressure {limit}{allowable_kpa:,.0f} kPa under a footing {width_m:g} m wide "
            "at {depth_m:g} m.",
            "{depth_m:g} m derinlikte, {width_m:g} m genişlikteki temel için emniyetli taşıma gücü "
            "{limit}{allowable_kpa:,.0f} kPa.",
            limit=Text("at most ", "en çok ") if footing.unlogged_m else "",
            **values,
        )
    if not footing.carries(load, strip=study.question.strip):
        outcome = Text("does not carry the load", "yükü taşımıyor")
    elif footing.unlogged_m:
        outcome = Text(
            "is not confirmed, as the log misses part of the stressed zone",
            "doğrulanamadı, log etki bölgesinin tamamını kapsamıyor",
        )
    else:
        outcome = Text("carries the load", "yükü taşıyor")
    return phrase(
        "A {shape} footing {width_m:g} m wide {outcome}: {pressure:,.0f} kPa against an allowable "
        "{allowable_kpa:,.0f} kPa.",
        "{width_m:g} m genişlikteki {shape} temel {outcome}: taban basıncı {pressure:,.0f} kPa, "
        "emniyetli taşıma gücü {allowable_kpa:,.0f} kPa.",
        shape=Text("strip", "şerit") if study.question.strip else Text("square", "kare"),
        outcome=outcome,
        pressure=footing.pressure_kpa(load, strip=study.question.strip),
        **values,
    )


def _no_width_verdict() -> Text:
    return Text(
        "No footing carries this load, up to 12 m wide on soil or 30 m on rock.",
        "Zeminde 12 m'ye, kayada 30 m'ye kadar hiçbir temel genişliği bu yükü taşımıyor.",
    )


def _range_verdict(study: Study) -> Text:
    allowable, ultimate = study.profile.allowable_kpa, study.profile.ultimate_kpa
    return phrase(
        "Along the hole, allowable pressure is {low:,.0f} to {high:,.0f} kPa, and ultimate "
        "{least:,.0f} to {most:,.0f} kPa.",
        "Kuyu boyunca emniyetli taşıma gücü {low:,.0f}-{high:,.0f} kPa, nihai taşıma gücü "
        "{least:,.0f}-{most:,.0f} kPa.",
        low=float(np.nanmin(allowable)),
        high=float(np.nanmax(allowable)),
        least=float(np.nanmin(ultimate)),
        most=float(np.nanmax(ultimate)),
    )


def _footing_facts(study: Study) -> Iterator[Fact]:
    question, footing = study.question, study.footing
    if question.load_kn is not None:
        yield Fact(Text("Load", "Yük"), question.load_kn, "kN/m" if question.strip else "kN")
        needed = Text("Least width for the load", "Yük için en küçük genişlik")
        if study.needed is None:
            yield Fact(needed, Text("none", "yok"))
        else:
            caveat = Text("m, not confirmed", "m, doğrulanamadı")
            yield Fact(needed, study.needed.width_m, caveat if study.needed.unlogged_m else "m", 2)
    if question.width_m is not None:
        yield Fact(Text("Footing width", "Temel genişliği"), question.width_m, "m")
    if footing is not None:
        yield from _zone_facts(footing)


def _zone_facts(footing: Footing) -> Iterator[Fact]:
    span = "{top:.2f}-{bottom:.2f}"
    zone = phrase(span, span, top=footing.depth_m, bottom=footing.zone_bottom_m)
    yield Fact(Text("Stressed zone", "Etki bölgesi"), zone, "m")
    yield Fact(Text("Governing depth", "Belirleyici derinlik"), footing.governing_depth_m, "m", 2)
    yield Fact(tables.ULTIMATE, footing.ultimate_kpa, "kPa", 0)
    yield Fact(tables.ALLOWABLE, footing.allowable_kpa, "kPa", 0)
    yield Fact(tables.ALLOWABLE, footing.allowable_kpa / KPA_PER_KGF_CM2, "kgf/cm²", 2)


def _log_facts(study: Study) -> Iterator[Fact]:
    source, matrix = study.source, study.question.matrix
    if source.well:
        yield Fact(Text("Borehole", "Kuyu"), source.well)
    usable = int(np.isfinite(study.profile.ultimate_kpa).sum())
    count = phrase("{n} of {all}", "{n} / {all}", n=usable, all=study.profile.depth_m.size)
    yield Fact(Text("Samples with a result", "Sonuç veren örnek"), count)
    if (unit_weight := source.log.unit_weight_kn_m3) is not None:
        yield Fact(
            Text("Unit weight, as given", "Verilen birim hacim ağırlık"), unit_weight, "kN/m³"
        )
    if matrix and matrix.slowness_us_ft:
        yield Fact(Text("Matrix slowness", "Matris geçiş süresi"), matrix.slowness_us_ft, "µs/ft")
    if matrix and matrix.density_kg_m3:
        yield Fact(Text("Matrix density", "Matris yoğunluğu"), matrix.density_kg_m3, "kg/m³")


def _data(study: Study) -> dict[str, Any]:
    question, columns = study.question, tables.sample_columns(study.profile)
    data: dict[str, Any] = {
        "well": study.source.well or None,
        "width_m": study.width_m,
        "curves": {key: asdict(usage) for key, usage in study.source.curves.items()},
        "rejected": int(study.profile.rejected.sum()),
        "samples": [
            dict(zip(columns, values, strict=True))
            for values in zip(*columns.values(), strict=True)
        ],
        "footing": study.footing and asdict(study.footing),
        "pressuremeter": [
            {key: getattr(test, key) for key in tables.COMPARISON} for test in study.comparisons
        ],
    }
    if (load := question.load_kn) is not None:
        data["load"] = {
            "load_kn": load,
            "strip": question.strip,
            "required_width_m": study.needed and study.needed.width_m,
            "required_width_confirmed": study.needed and not study.needed.unlogged_m,
            "pressure_kpa": study.footing
            and study.footing.pressure_kpa(load, strip=question.strip),
            "holds": study.holds,
        }
    return data

"""An outfall's verdict, headline figures and notes, gathered with its tables and plots."""

import math
from collections.abc import Iterator, Sequence

from netopt.formats.outfall.case import write_case
from netopt.language import Text, phrase
from netopt.report.document import Fact, Report
from netopt.report.outfall import words
from netopt.report.outfall.data import Row, outfall_data
from netopt.report.outfall.figures import outfall_charts
from netopt.report.outfall.tables import outfall_sheets
from outfall import Analysis
from outfall.morison import force_regime
from outfall.waves import depth_regime

_NO_DIFFUSER = Text(
    "no diffuser was found that meets the criteria, so the case's own is checked; "
    "look at the low flows, the slope and the available head",
    "ölçütleri sağlayan bir difüzör bulunamadı, dosyadaki difüzör tahkik edildi; "
    "düşük debileri, eğimi ve mevcut yükü gözden geçirin",
)
_INVALID_WAVES = Text(
    "the wave breaks or the pipe is outside Morison's range: no figure that depends on the wave "
    "forces is valid, the ballast included",
    "dalga kırılıyor veya boru Morison aralığının dışında: tespit kütlesi dahil, dalga "
    "kuvvetlerine bağlı hiçbir değer geçerli değildir",
)
_PROPOSED = Text(
    "This checks the proposal, not the file. Save it with --out FILE.toml.",
    "Dosyadaki tasarım değil, öneri tahkik edildi. --out DOSYA.toml ile kaydedin.",
)


def outfall_report(
    analysis: Analysis,
    warnings: Sequence[str] = (),
    *,
    diffuser_found: bool | None = None,
    ballast_proposed: bool = False,
) -> Report:
    """`diffuser_found` is None unless a new diffuser was asked for."""
    data = outfall_data(analysis)
    waves_valid = all(check.valid for check in analysis.checks)
    proposed = [_PROPOSED] if diffuser_found or ballast_proposed else []
    return Report(
        title=analysis.case.title or Text("Marine outfall", "Deniz deşarjı"),
        verdict=_verdict(analysis, diffuser_found),
        holds=analysis.passed and diffuser_found is not False,
        data=lambda: data,
        facts=[*_hydraulic_facts(data), *(_stability_facts(data) if waves_valid else ())],
        notes=[*proposed, *_notes(analysis)],
        sheets=list(outfall_sheets(analysis, data, new_diffuser=bool(diffuser_found))),
        charts=list(outfall_charts(analysis, data)),
        warnings=[
            *warnings,
            *([_NO_DIFFUSER] if diffuser_found is False else []),
            *([] if waves_valid else [_INVALID_WAVES]),
            *map(words.advice_text, analysis.advice),
        ],
        writers={".toml": lambda path, _: write_case(path, analysis.case)},
        subject=analysis,
    )


def _verdict(analysis: Analysis, diffuser_found: bool | None) -> Text:
    count = len(analysis.checks)
    failed = [words.CHECKS[c.name] for c in analysis.checks if c.valid and not c.passed]
    if failed:
        return phrase(
            "The outfall fails {failed} of {count} checks: {names}.",
            "Deşarj {count} tahkikin {failed} tanesini sağlamıyor: {names}.",
            failed=len(failed),
            count=count,
            names=Text("; ".join(failed), "; ".join(name.turkish for name in failed)),
        )
    if diffuser_found is False:
        return Text("No new diffuser was found.", "Yeni bir difüzör bulunamadı.")
    return phrase(
        "The outfall passes all {count} checks.",
        "Deşarj {count} tahkikin tümünü sağlıyor.",
        count=count,
    )


def _hydraulic_facts(data: Row) -> Iterator[Fact]:
    design, surge, wave = data["flows"][0], data["surge"], data["wave"]
    yield Fact(Text("Design flow", "Tasarım debisi"), design["flow_lps"], "l/s", 1)
    yield Fact(Text("Total head", "Toplam yük"), design["total_head_m"], "m", 3)
    yield Fact(Text("Pressure wave speed", "Basınç dalgası hızı"), surge["wave_speed_ms"], "m/s", 0)
    yield Fact(
        Text("Water hammer, sudden stop", "Su darbesi, ani duruş"), surge["hammer_m"], "m", 1
    )
    if (drawdown := surge["tower_drawdown_m"]) is not None:
        yield Fact(Text("Surge tower drawdown", "Denge bacasında alçalma"), drawdown, "m", 2)
    yield Fact(Text("Axial thrust", "Eksenel itki"), data["stability"]["thrust_kn"], "kN", 2)
    regime = words.TERMS[depth_regime(wave["depth_m"], wave["length_m"])]
    label = phrase("Wavelength, {regime}", "Dalga boyu, {regime}", regime=regime)
    yield Fact(label, wave["length_m"], "m", 3)
    if record := data.get("record"):
        label = Text("Peak ground acceleration", "En büyük yer ivmesi")
        yield Fact(label, record["peak_ms2"], "m/s²", 3)


def _stability_facts(data: Row) -> Iterator[Fact]:
    stability = data["stability"]
    if math.isfinite(stability["sliding_swept"]):
        yield from _sliding_facts(data)
    needed = stability["ballast_needed_kn_per_m"]
    shown = stability["ballast_swept_kn_per_m"], stability["ballast_peaks_added_kn_per_m"]
    if needed and (needed not in shown or math.isinf(stability["sliding_swept"])):
        label = Text("Ballast needed, all checks", "Gereken tespit yükü, tüm tahkikler")
        yield Fact(label, needed, "kN/m", 3)


def _sliding_facts(data: Row) -> Iterator[Fact]:
    stability, number = data["stability"], data["wave"]["keulegan_carpenter"]
    regime = words.TERMS[force_regime(number)]
    yield Fact(phrase("KC number, {regime}", "KC sayısı, {regime}", regime=regime), number, "", 1)
    yield Fact(words.SWEPT, stability["sliding_swept"], digits=2)
    yield Fact(words.PEAKS_ADDED, stability["sliding_peaks_added"], digits=2)
    swept = Text("Ballast needed, phase swept", "Gereken tespit yükü, faz taramalı")
    added = Text("Ballast needed, peaks added", "Gereken tespit yükü, pikler toplanarak")
    yield Fact(swept, stability["ballast_swept_kn_per_m"], "kN/m", 3)
    yield Fact(added, stability["ballast_peaks_added_kn_per_m"], "kN/m", 3)


def _notes(analysis: Analysis) -> Iterator[Text]:
    case = analysis.case
    failed = {check.name for check in analysis.checks if check.valid and not check.passed}
    if analysis.proposed_ballast:
        yield Text(
            "--propose-ballast checks the outfall with the ballast proposed below.",
            "--propose-ballast, deşarjı aşağıda önerilen tespit kütleleriyle tahkik eder.",
        )
    if case.soil.kind == "clay" and failed & {"sliding", "sliding_air_filled", "thrust"}:
        yield Text(
            "On clay, weight adds no grip: widen the contact, bury the pipe or anchor it.",
            "Kilde ağırlık kaymayı önlemez: teması genişletin, boruyu gömün veya ankrajlayın.",
        )
    if failed & {"highest_head", "lowest_head"} and analysis.transient.tower_drawdown is None:
        yield Text(
            "The line needs a surge tower or an air vessel.",
            "Hatta denge bacası veya hava kazanı gerekir.",
        )
    if not analysis.stability.stations.exposed.any():
        yield Text(
            "The pipe is buried throughout: waves do not load it, and it cannot slide.",
            "Boru tümüyle gömülü: dalga yükü almaz ve kaymaz.",
        )
    if case.surge is None:
        yield Text(
            "Water hammer is not checked: the case has no [surge].",
            "Su darbesi tahkik edilmedi: dosyada [surge] yok.",
        )
    if case.span is None:
        yield Text(
            "Vibration and bending are not checked: the case has no [span].",
            "Titreşim ve eğilme tahkik edilmedi: dosyada [span] yok.",
        )

"""Everything that `netopt bearing` works out for one log."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bearing import Footing, Matrix, Profile, bearing_profile, footing_at, footing_for_load
from bearing.footing import SAMPLE_REACH_M
from bearing.pressure import NARROW_UP_TO_M, SOIL_UP_TO_MS, WIDEST_ON_SOIL_M, soil_width_factor
from bearing.pressuremeter import Comparison, compare
from hydraulics.arrays import Bools
from netopt.formats.bearing.logs import LogFile
from netopt.formats.files import file_error
from netopt.language import Text, phrase

_NEAR_SOIL_LIMIT = 1.1
_HEAVIEST_ROCK_KN_M3 = 33.0


@dataclass(frozen=True, kw_only=True)
class Question:
    """What the user asks of the log. A load is on a square footing, or on a metre of `strip`."""

    width_m: float | None = None
    depth_m: float | None = None
    load_kn: float | None = None
    strip: bool = False
    matrix: Matrix | None = None


@dataclass(frozen=True, kw_only=True)
class Study:
    """`footing` has the width that was given, or else it is `needed`, the least for the load.

    `width_m` is the width for which the profile's allowable pressures hold.
    """

    source: LogFile
    question: Question
    width_m: float
    profile: Profile
    footing: Footing | None
    needed: Footing | None
    comparisons: Sequence[Comparison]

    @property
    def holds(self) -> bool:
        """A load is carried only if the log shows all the ground that it stresses."""
        load, footing = self.question.load_kn, self.footing
        if load is None:
            return True
        if footing is None or footing.unlogged_m:
            return False
        return footing.carries(load, strip=self.question.strip)


def study_log(source: LogFile, question: Question, tests: Sequence[tuple[float, float]]) -> Study:
    profile = bearing_profile(source.log)
    _check_usable(profile, source.file)
    width, depth, load = question.width_m, question.depth_m, question.load_kn
    needed = None
    if depth is not None and load is not None:
        needed = footing_for_load(profile, load_kn=load, depth_m=depth, strip=question.strip)
    footing = needed
    if width is not None and depth is not None:
        footing = footing_at(profile, width_m=width, depth_m=depth)
    elif width is not None and _soil(profile).any():
        soil_width_factor(width)  # With no base given, any soil may lie under it.
    if width is None:
        width = footing.width_m if footing else NARROW_UP_TO_M
    profile = bearing_profile(source.log, width_m=width, matrix=question.matrix)
    return Study(
        source=source,
        question=question,
        width_m=width,
        profile=profile,
        footing=footing,
        needed=needed,
        comparisons=compare(profile, tests),
    )


def doubts(study: Study) -> list[Text]:
    """What the engineer should know before trusting the figures."""
    return [*_sample_doubts(study), *_footing_doubts(study)]


def _check_usable(profile: Profile, file: str) -> None:
    rejected, sound = profile.rejected.sum(), np.isfinite(profile.poisson_ratio).sum()
    if rejected > sound:
        raise file_error(
            file,
            f"Vp/Vs is 1.155 or less, which no solid has, in {rejected} of {rejected + sound} "
            "samples; are the curves swapped? Choose them with --vp and --vs",
        )
    if np.isnan(profile.ultimate_kpa).all():
        raise file_error(file, "no depth has both Vs and density; give --unit-weight in kN/m³")


def _soil(profile: Profile) -> Bools:
    return (profile.vs_ms <= SOIL_UP_TO_MS) & ~profile.rejected


def _sample_doubts(study: Study) -> Iterator[Text]:
    profile = study.profile
    porosities = np.array([profile.sonic_porosity, profile.density_porosity])
    vs = np.where(profile.rejected, np.nan, profile.vs_ms)
    no_width = study.question.width_m is None and study.footing is None
    for flags, remark in (
        (
            profile.rejected,
            Text(
                "Vp/Vs is 1.155 or less, which no solid has; rejected",
                "Vp/Vs 1,155 veya daha küçük, bu bir katı için olanaksız; hesaba katılmadı",
            ),
        ),
        (
            profile.poisson_ratio < 0,
            Text(
                "Poisson's ratio is negative; Vs, and so the pressure, may be too high",
                "Poisson oranı negatif; Vs ve dolayısıyla taşıma gücü fazla yüksek olabilir",
            ),
        ),
        (
            (profile.unit_weight_kn_m3 > _HEAVIEST_ROCK_KN_M3) & (profile.ultimate_kpa > 0),
            Text(
                "the unit weight is over 33 kN/m³, heavier than common rock; is the hole cased?",
                "birim hacim ağırlık 33 kN/m³'ü aşıyor, olağan kayadan ağır; kuyu borulu mu?",
            ),
        ),
        (
            (vs > SOIL_UP_TO_MS) & (vs <= _NEAR_SOIL_LIMIT * SOIL_UP_TO_MS),
            Text(
                "Vs is just above 750 m/s; as soil, a wide footing would get up to 29 % less",
                "Vs 750 m/s'nin hemen üstünde; zemin sayılsa geniş temelde emniyetli değer %29'a "
                "kadar düşer",
            ),
        ),
        (
            _soil(profile) & no_width,
            Text(
                "soil, whose allowable pressure holds for footings up to 1.2 m wide; give --width",
                "zemin; emniyetli değer 1,2 m'ye kadar temel genişliği içindir, --width verin",
            ),
        ),
        (
            _soil(profile) & (study.width_m > WIDEST_ON_SOIL_M),
            Text(
                "soil, which has no allowable pressure under a footing wider than 12 m",
                "zemin; 12 m'den geniş temel için emniyetli değer verilemez",
            ),
        ),
        (
            np.asarray(((porosities < 0) | (porosities > 1)).any(axis=0)),
            Text(
                "a porosity is outside 0-100 %; the matrix does not fit this ground",
                "gözeneklilik %0-100 dışında; matris bu birime uymuyor",
            ),
        ),
    ):
        if (depths := profile.depth_m[flags]).size:
            yield phrase(
                "{count} of {all} samples, from {top:.2f} to {bottom:.2f} m: {remark}",
                "{top:.2f}-{bottom:.2f} m arasında, {all} örneğin {count} tanesi: {remark}",
                count=depths.size,
                all=flags.size,
                top=float(depths[0]),
                bottom=float(depths[-1]),
                remark=remark,
            )


def _footing_doubts(study: Study) -> Iterator[Text]:
    if (footing := study.footing) is None:
        return
    if footing.unlogged_m:
        yield phrase(
            "{length:.2f} m of the stressed zone has no result; weaker ground may lie there",
            "etki bölgesinin {length:.2f} m'si için sonuç yok; orada daha zayıf birim olabilir",
            length=footing.unlogged_m,
        )
    if footing.widest_step_m > 2 * SAMPLE_REACH_M:
        yield phrase(
            "samples under the footing are up to {step:.2f} m apart; a weak layer may lie between",
            "temel altındaki örnek aralığı {step:.2f} m'ye varıyor; arada zayıf tabaka olabilir",
            step=footing.widest_step_m,
        )
    if study.source.datum_height_m:
        yield phrase(
            "the log's depths start {height:g} m above its datum (APD); --depth is on its scale",
            "log derinlikleri röperin {height:g} m üstünden başlıyor (APD); --depth bu ölçektedir",
            height=study.source.datum_height_m,
        )

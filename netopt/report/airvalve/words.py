"""The words of the air valve reports."""

from collections.abc import Iterable

from airvalve import Duty, Kind, Profile, Reason, Selection
from netopt.language import Language, Text, phrase, say
from netopt.report.airvalve.records import orifice_mm

KINDS = {
    Kind.RELEASE: Text("air release", "hava tahliye"),
    Kind.VACUUM: Text("air/vacuum", "hava/vakum"),
    Kind.COMBINATION: Text("combination", "bileşik"),
    Kind.VENT: Text("vent pipe", "hava bacası"),
}
DUTIES = {
    Duty.RELEASE: Text("release", "işletme"),
    Duty.FILLING: Text("filling", "doldurma"),
    Duty.DRAINING: Text("draining", "boşaltma"),
    Duty.BURST: Text("burst", "patlama"),
}
_TURKISH_REASONS = {
    Reason.HIGH_POINT: "tepe noktası",
    Reason.HIGH_END: "yüksekte hat sonu",
    Reason.RISE_FLATTENS: "çıkış eğimi azalıyor",
    Reason.FALL_STEEPENS: "iniş eğimi artıyor",
    Reason.LEVEL_START: "yatay kesim başı",
    Reason.LEVEL_END: "yatay kesim sonu",
    Reason.LONG_RISE: "uzun tırmanış",
    Reason.LONG_FALL: "uzun iniş",
    Reason.LONG_LEVEL: "uzun yatay kesim",
    Reason.PUMP: "pompa çıkışı",
    Reason.BEFORE_LINE_VALVE: "hat vanası membası",
    Reason.AFTER_LINE_VALVE: "hat vanası mansabı",
    Reason.BEFORE_METER: "debimetre membası",
    Reason.SIPHON: "sifon",
}

WASHOUT = Text("washout", "tahliye vanası")
YES = Text("yes", "evet")


def joined(texts: Iterable[str], gap: str = "; ") -> Text:
    parts = list(texts)
    return Text(gap.join(parts), gap.join(say(part, Language.TR) for part in parts))


def why(reasons: Iterable[Reason]) -> Text:
    return joined(Text(reason.value, _TURKISH_REASONS[reason]) for reason in reasons)


def orifices(selection: Selection) -> Text:
    """Such as "101.6 / 4.76 mm"."""
    if not selection.adequate:
        return Text("no solution", "çözüm yok")
    sizes = filter(None, map(orifice_mm, (selection.large, selection.small)))
    both = joined((phrase("{size:g}", "{size:g}", size=size) for size in sizes), " / ")
    return joined([both, "mm"], " ")


def station(chainage: float) -> str:
    """A chainage to the nearest metre, as 1+250."""
    kilometres, metres = divmod(abs(round(chainage)), 1000)
    return f"{'-' if round(chainage) < 0 else ''}{kilometres}+{metres:03}"


def place(profile: Profile, chainage: float) -> str:
    if not profile.name:
        return station(chainage)
    return phrase(
        "{station} of line {name}",
        "{name} hattı {station}",
        name=profile.name,
        station=station(chainage),
    )

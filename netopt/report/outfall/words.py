"""What the outfall's checks and findings are called."""

from netopt.language import Text, phrase
from outfall import Check

CHECKS = {
    "least_velocity": Text("Main line velocity, lowest flow", "Ana hat hızı, en düşük debi"),
    "scouring_velocity": Text("Main line velocity, daily peak", "Ana hat hızı, günlük pik debi"),
    "highest_velocity": Text("Highest pipe velocity", "En yüksek boru hızı"),
    "end_velocity": Text("Velocity before the end port", "Uç delikten önceki hız"),
    "port_area_ratio": Text("Port area / pipe area", "Delik alanı / boru alanı"),
    "uniformity": Text("Port flows, max / min", "Delik debileri, maks / min"),
    "uniformity_low_flow": Text(
        "Port flows, max / min, lowest flow", "Delik debileri, maks / min, en düşük debi"
    ),
    "froude": Text("Port Froude number, lowest flow", "Delik Froude sayısı, en düşük debi"),
    "port_spacing": Text("Port spacing", "Delik aralığı"),
    "total_head": Text("Total head", "Toplam yük"),
    "highest_head": Text("Highest head, with surge", "Darbeyle en yüksek basınç yükü"),
    "lowest_head": Text("Lowest head, with surge", "Darbeyle en düşük basınç yükü"),
    "tower_level": Text("Lowest level in the surge tower", "Denge bacasında en düşük seviye"),
    "wave_breaking": Text("Wave steepness / breaking limit", "Dalga dikliği / kırılma sınırı"),
    "morison_range": Text("Morison's range, D/L", "Morison geçerlilik aralığı, D/L"),
    "flotation": Text("Flotation", "Yüzme güvenliği"),
    "sliding": Text("Sliding", "Kayma güvenliği"),
    "flotation_air_filled": Text("Flotation, air-filled", "Yüzme güvenliği, hava dolu"),
    "sliding_air_filled": Text("Sliding, air-filled", "Kayma güvenliği, hava dolu"),
    "thrust": Text("Axial thrust", "Eksenel itki güvenliği"),
    "bearing": Text("Bearing", "Taşıma gücü güvenliği"),
    "ring_deflection": Text("Ring deflection", "Ovalleşme"),
    "ring_stress": Text("Ring stress", "Halka gerilmesi"),
    "buckling": Text("Buckling", "Burkulma güvenliği"),
    "static_displacement": Text("Deflection at rest", "Statik çökme"),
    "static_stress": Text("Bending stress at rest", "Statik eğilme gerilmesi"),
    "resonance_horizontal": Text("Margin from resonance, horizontal", "Rezonans payı, yatay"),
    "resonance_vertical": Text("Margin from resonance, vertical", "Rezonans payı, düşey"),
    "wave_displacement": Text("Displacement in waves", "Dalgada deplasman"),
    "wave_stress": Text("Bending stress in waves", "Dalgada eğilme gerilmesi"),
    "earthquake_displacement": Text("Displacement in the earthquake", "Depremde deplasman"),
    "earthquake_stress": Text("Bending stress in the earthquake", "Depremde eğilme gerilmesi"),
}

TERMS = {
    "horizontal": Text("Horizontal", "Yatay"),
    "vertical": Text("Vertical", "Düşey"),
    "wave": Text("Waves", "Dalga"),
    "earthquake": Text("Earthquake", "Deprem"),
    "deep": Text("deep water", "derin su"),
    "intermediate": Text("intermediate depth", "geçiş derinliği"),
    "shallow": Text("shallow water", "sığ su"),
    "inertia": Text("inertia dominates", "atalet baskın"),
    "both": Text("inertia and drag", "atalet ve sürükleme"),
    "drag": Text("drag dominates", "sürükleme baskın"),
}

SWEPT = Text("Sliding, phase swept", "Kayma, faz taramalı")
PEAKS_ADDED = Text("Sliding, peaks added", "Kayma, pikler toplanarak")
BEAM = Text("Beam", "Kiriş")
SINGLE_DEGREE = Text("Single degree", "Tek serbestlik")

_ADVICE = {
    "slow_main": (
        "the main line runs at {value:.2f} m/s, below the best range of 0.8 to 1.8",
        "ana hat hızı {value:.2f} m/s; en uygun aralık olan 0,8–1,8'in altında",
    ),
    "fast_main": (
        "the main line runs at {value:.2f} m/s, above the best range of 0.8 to 1.8",
        "ana hat hızı {value:.2f} m/s; en uygun aralık olan 0,8–1,8'in üstünde",
    ),
    "laminar_port": (
        "at the lowest flow the port at {at:g} m is not turbulent (Re {value:.0f}), "
        "so its discharge coefficient is out of range",
        "en düşük debide {at:g} m'deki delikte akım türbülanslı değil (Re {value:.0f}); "
        "debi katsayısı geçerlilik aralığının dışında",
    ),
    "smooth_pipe": (
        "pipe.manning_n is {value:g}, below the usual {limit:g} for this material",
        "pipe.manning_n = {value:g}; bu malzeme için olağan alt sınır {limit:g}",
    ),
    "rough_pipe": (
        "pipe.manning_n is {value:g}, above the usual {limit:g} for this material",
        "pipe.manning_n = {value:g}; bu malzeme için olağan üst sınır {limit:g}",
    ),
    "large_port": (
        "the port at {at:g} m is {value:.2f} of the bore; its discharge coefficient was "
        "measured up to {limit:g}",
        "{at:g} m'deki deliğin çapı boru iç çapının {value:.2f} katı; debi katsayısı "
        "{limit:g} oranına kadar geçerlidir",
    ),
    "surf_zone": (
        "at {at:g} m the wave is {value:.2f} of the depth; above {limit:g} it may break, with "
        "forces well over those computed",
        "{at:g} m'de dalga yüksekliği derinliğin {value:.2f} katı; {limit:g} üzerinde dalga "
        "kırılabilir ve kuvvetler hesaplananı çok aşar",
    ),
    "port_spacing": (
        "plumes that reach the surface need ports {limit:.1f} m apart, not {value:g} m; "
        "give criteria.plume_rise_m to make this a check",
        "yüzeye çıkan atıksu bulutu için delik aralığı {value:g} m değil {limit:.1f} m olmalı; "
        "tahkik için criteria.plume_rise_m değerini verin",
    ),
}


def advice_text(check: Check) -> Text:
    numbers = {"value": check.value, "limit": check.limit, "at": check.at_m}
    return phrase(*_ADVICE[check.name], **numbers)


def verdict_text(check: Check) -> Text:
    if not check.valid:
        return Text("NOT VALID", "GEÇERSİZ")
    return Text("passes", "sağlıyor") if check.passed else Text("FAILS", "SAĞLAMIYOR")

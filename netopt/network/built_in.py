"""The built-in catalogues. Their sizes are real; their prices are invented."""

import math

from hydraulics.errors import InputError, suggestion
from netopt.network.catalogue import Catalogue, Size

# Nominal diameter: bore and highest velocity, from table 6 of Marım, Darama and Bozkuş. The paper
# names the nominal diameters from 160 to 280 mm; the others follow the standard series.
_DSI = {
    110: (102, 1.5),
    125: (116, 1.5),
    140: (130, 1.5),
    160: (148, 1.5),
    180: (167, 1.5),
    200: (186, 1.55),
    225: (209, 1.6),
    250: (232, 1.65),
    280: (260, 1.65),
    315: (292, 1.7),
    355: (329, 1.7),
    400: (371, 1.77),
    450: (417, 1.91),
    500: (464, 1.95),
    560: (519, 1.95),
    600: (600, 2.3),
    700: (700, 2.3),
    800: (800, 2.5),
    900: (900, 2.5),
    1000: (1000, 2.5),
    1100: (1100, 2.5),
    1200: (1200, 2.5),
    1300: (1300, 2.5),
    1400: (1400, 2.5),
    1500: (1500, 2.5),
}
_SMALLEST_GRP_MM = 600
_GRP_CLASSES = (6, 10, 16, 20)

# Least wall by outside diameter for SDR 26, 21, 17, 13.6, 11 and 9, from makers' tables and
# AS/NZS 4130. Five walls are unconfirmed and 0.1-0.2 mm thicker than those: 280, 500 and 630 mm
# in PN10, and 355 and 450 mm in PN20.
_PE100_CLASSES = (6, 8, 10, 12.5, 16, 20)
_PE100_WALLS = {
    90: (3.5, 4.3, 5.4, 6.7, 8.2, 10.1),
    110: (4.2, 5.3, 6.6, 8.1, 10.0, 12.3),
    125: (4.8, 6.0, 7.4, 9.2, 11.4, 14.0),
    140: (5.4, 6.7, 8.3, 10.3, 12.7, 15.7),
    160: (6.2, 7.7, 9.5, 11.8, 14.6, 17.9),
    180: (6.9, 8.6, 10.7, 13.3, 16.4, 20.1),
    200: (7.7, 9.6, 11.9, 14.7, 18.2, 22.4),
    225: (8.6, 10.8, 13.4, 16.6, 20.5, 25.2),
    250: (9.6, 11.9, 14.8, 18.4, 22.7, 27.9),
    280: (10.7, 13.4, 16.6, 20.6, 25.4, 31.3),
    315: (12.1, 15.0, 18.7, 23.2, 28.6, 35.2),
    355: (13.6, 16.9, 21.1, 26.1, 32.2, 39.7),
    400: (15.3, 19.1, 23.7, 29.4, 36.3, 44.7),
    450: (17.2, 21.5, 26.7, 33.1, 40.9, 50.3),
    500: (19.1, 23.9, 29.7, 36.8, 45.4, 55.8),
    560: (21.4, 26.7, 33.2, 41.2, 50.8, 62.5),
    630: (24.1, 30.0, 37.4, 46.3, 57.2, 70.3),
}

BUILT_IN = ("dsi", "pe100")


def built_in_catalogue(name: str) -> Catalogue:
    """`dsi`: DSİ's bores, in PN6. `pe100`: PE100 to 630 mm by class, and GRP above it."""
    if name == "dsi":
        sizes = [
            _size("PE" if nominal < _SMALLEST_GRP_MM else "GRP", nominal, inner, 6)
            for nominal, (inner, _) in _DSI.items()
        ]
    elif name == "pe100":
        sizes = [
            _size("PE100", nominal, round(nominal - 2 * wall, 1), pn)
            for nominal, walls in _PE100_WALLS.items()
            for pn, wall in zip(_PE100_CLASSES, walls, strict=True)
        ]
        large = [nominal for nominal in _DSI if nominal > max(_PE100_WALLS)]
        sizes += [_size("GRP", nominal, nominal, pn) for nominal in large for pn in _GRP_CLASSES]
    else:
        raise InputError(f"there is no built-in catalogue '{name}'; {suggestion(name, BUILT_IN)}")
    return Catalogue(sizes, name=name, illustrative=True)


def _size(material: str, nominal: int, inner: float, pn: float) -> Size:
    """A size with DSİ's velocity limits for the nearest nominal diameter in its table."""
    if material == "GRP":
        price = 0.0021 * inner**1.79 * (pn / 6) ** 0.22
    else:
        price = 2.7 + 0.0054 * math.pi / 4 * (nominal**2 - inner**2)
    return Size(
        material=material,
        nominal_mm=float(nominal),
        inner_mm=float(inner),
        pn_bar=float(pn),
        price=round(price, 2),
        vmin_ms=0.1 if nominal <= min(_DSI) else 0.6,
        vmax_ms=_DSI[min(_DSI, key=lambda listed: abs(listed - nominal))][1],
    )

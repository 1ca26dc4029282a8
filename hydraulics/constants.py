"""Physical constants and unit conversions."""

GRAVITY = 9.81
"""m/s², as the design sources round it."""

WATER_DENSITY = 1000.0
"""kg/m³."""

WATER_VISCOSITY = 1.31e-6
"""Kinematic viscosity at 10 °C, m²/s."""

METRES_PER_BAR = 10.197
"""Metres of water in one bar, as pressure classes are converted."""

FOOT = 0.3048
INCH = 0.0254
LITRE = 1e-3
MILLIMETRE = 1e-3

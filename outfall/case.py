"""An outfall as its designer describes it. The tables and keys are those of a case file.

Distances run seaward from the shore end of the first section. Ports count from the tip.
"""

from dataclasses import dataclass, field

from hydraulics.constants import GRAVITY
from hydraulics.manning import MANNING_N
from hydraulics.minor_losses import LOSS_COEFFICIENTS
from outfall.keys import choice, number
from outfall.morison import COEFFICIENT_SETS
from outfall.ring import MOMENT_FACTORS

MAX_PORTS = 500
MAX_LENGTH = 50_000.0
CONCRETE_DENSITY = 2400.0


@dataclass(frozen=True, kw_only=True)
class Flow:
    """The effluent. Without `low_lps`, the low flows are a half and a quarter of the design's."""

    design_lps: float = number(0.1, 1e5, usual=(5, 3e4))
    daily_peak_lps: float | None = number(0.1, 1e5, None)
    low_lps: tuple[float, ...] = number(0.01, 1e5, ())
    density_kgm3: float = number(950, 1100, 999.0)

    @property
    def all_lps(self) -> list[float]:
        """Every flow to solve for, from the design flow down."""
        low = self.low_lps or (self.design_lps / 2, self.design_lps / 4)
        return sorted({self.design_lps, self.daily_peak_lps or self.design_lps, *low}, reverse=True)


@dataclass(frozen=True, kw_only=True)
class Sea:
    """`depth_m` is at distance 0, and `slope` the bed's fall per metre seaward."""

    depth_m: float = number(0.1, 1000, usual=(1, 150))
    slope: float = number(-0.5, 0.5, 0.0, usual=(-0.2, 0.2))
    density_kgm3: float = number(990, 1250, 1025.0)
    unit_weight_knm3: float | None = number(9, 13, None)
    tide_m: float = number(0, 20, 0.4)
    current_ms: float = number(0, 10, 0.0, usual=(0, 3))

    @property
    def unit_weight(self) -> float:
        """N/m³."""
        given = self.unit_weight_knm3
        return self.density_kgm3 * GRAVITY if given is None else given * 1e3


@dataclass(frozen=True, kw_only=True)
class Waves:
    """The design wave over the diffuser's head. At 90° it travels across the pipe."""

    height_m: float = number(0, 40)
    period_s: float = number(0.5, 60, usual=(2, 25))
    angle_deg: float = number(0, 90, 90.0, usual=(10, 90))
    coefficients: str = choice(COEFFICIENT_SETS, "general")
    inertia: float | None = number(1, 10, None)
    drag: float | None = number(0, 10, None)
    lift: float | None = number(0, 10, None)


@dataclass(frozen=True, kw_only=True)
class Pipe:
    """The material, and how the pipe is laid wherever a section does not say otherwise.

    `burial_m` is the depth of the pipe's underside below the bed, `embedment_m` the part of that
    which counts for bearing and sliding, and `gap_m` the clearance under a raised pipe.
    """

    material: str = choice(MANNING_N)
    wall_mm: float = number(0.5, 5000, usual=(2, 400))
    density_kgm3: float = number(800, 12_000)
    elastic_modulus_mpa: float = number(50, 300_000)
    allowable_stress_mpa: float = number(0.5, 2000)
    poisson: float = number(0, 0.5, 0.3)
    manning_n: float = number(0.005, 0.05)
    burial_m: float = number(0, 30, 0.0)
    embedment_m: float | None = number(0, 30, None)
    gap_m: float = number(0, 10, 0.0)
    contact_width_m: float | None = number(0.001, 10, None)


@dataclass(frozen=True, kw_only=True)
class Coating:
    """A layer round the whole pipe, which adds weight and size but no strength."""

    thickness_mm: float = number(0.1, 1000)
    density_kgm3: float = number(20, 12_000)


@dataclass(frozen=True, kw_only=True)
class Section:
    """A length of pipe, tapered if it has an `end_outer_mm`."""

    length_m: float = number(0.1, MAX_LENGTH)
    outer_mm: float = number(30, 10_000)
    end_outer_mm: float | None = number(30, 10_000, None)
    wall_mm: float | None = number(0.5, 5000, None, usual=(2, 400))
    slope: float | None = number(-0.5, 0.5, None, usual=(-0.2, 0.2))
    burial_m: float | None = number(0, 30, None)
    embedment_m: float | None = number(0, 30, None)
    gap_m: float | None = number(0, 10, None)
    contact_width_m: float | None = number(0.001, 10, None)
    wave_height_m: float | None = number(0, 40, None)


@dataclass(frozen=True, kw_only=True)
class Ports:
    """Each port is in the middle of its own `spacing_m` of pipe, at the seaward end of the line.

    `diameter_mm` holds one size for all, or one for each port from the tip.
    """

    count: int = number(1, MAX_PORTS)
    spacing_m: float = number(0.1, 200)
    diameter_mm: tuple[float, ...] = number(5, 3000, usual=(30, 1000))
    shape: str = choice(("sharp", "bell-mouth", "riser"))
    direction: str = choice(("up", "staggered", "seaward"), "up")

    @property
    def length_m(self) -> float:
        return self.count * self.spacing_m

    @property
    def each_mm(self) -> tuple[float, ...]:
        return self.diameter_mm * self.count if len(self.diameter_mm) == 1 else self.diameter_mm


@dataclass(frozen=True, kw_only=True)
class Riser:
    """Without `friction`, Darcy's factor follows from the pipe's Manning n."""

    diameter_mm: float = number(10, 3000)
    length_m: float = number(0, 50)
    friction: float | None = number(0, 0.2, None)
    bend_loss: float = number(0, 20, 0.5)
    nozzle_loss: float = number(0, 100, 0.0)
    contraction: float = number(0.5, 1, 1.0)


@dataclass(frozen=True, kw_only=True)
class Soil:
    """`unit_weight_knm3` is saturated. With `plate_width_m`, the modulus is from a plate test."""

    kind: str = choice(("sand", "clay"))
    unit_weight_knm3: float = number(11, 30)
    friction_deg: float | None = number(5, 50, None)
    nq: float | None = number(1, 500, None)
    ngamma: float | None = number(0, 1200, None)
    cohesion_kpa: float | None = number(0.1, 1000, None)
    nc: float = number(1, 400, 5.14, usual=(5, 9))
    subgrade_knm3: float | None = number(10, 1e6, None, usual=(4800, 128_000))
    plate_width_m: float | None = number(0.1, 5, None)


@dataclass(frozen=True, kw_only=True)
class Backfill:
    """What loads and holds the ring of a buried pipe."""

    load_factor: float = number(0.3, 3, 1.0)
    modulus_kpa: float = number(0, 1e5, 1960.0, usual=(300, 21_000))
    lag_factor: float = number(1, 3, 1.5)
    bedding_factor: float = number(0.08, 0.12, 0.11)
    support: str = choice(MOMENT_FACTORS, "line")


@dataclass(frozen=True, kw_only=True)
class Ballast:
    """Equal blocks spread evenly over a stretch. `block_kn` is one block's weight in air."""

    from_m: float = number(0, MAX_LENGTH)
    to_m: float = number(0, MAX_LENGTH)
    blocks: int = number(1, 500_000)
    block_kn: float = number(0.01, 1e5, usual=(0.01, 1000))
    density_kgm3: float = number(1300, 12_000, CONCRETE_DENSITY)

    @property
    def spacing_m(self) -> float:
        return (self.to_m - self.from_m) / self.blocks


@dataclass(frozen=True, kw_only=True)
class Fitting:
    """A tabulated `kind` or a `k`, in the first section's bore unless it has its own."""

    kind: str | None = choice(LOSS_COEFFICIENTS, None)
    k: float | None = number(0, 1000, None)
    count: int = number(1, 1000, 1)
    bore_mm: float | None = number(20, 10_000, None)


@dataclass(frozen=True, kw_only=True)
class Shore:
    """The pipe on land, in the first section's bore, and the head on hand above mean sea level."""

    length_m: float = number(0, MAX_LENGTH, 0.0)
    available_head_m: float | None = number(0.01, 1000, None)


@dataclass(frozen=True, kw_only=True)
class Surge:
    """`tower_floor_m` is a level above mean sea level."""

    allowable_head_m: float = number(1, 2000)
    restrained: bool = False
    tower_area_m2: float | None = number(0.01, 1e4, None)
    tower_floor_m: float | None = number(-100, 100, None)


@dataclass(frozen=True, kw_only=True)
class Span:
    """The stretch between two supports whose motion is analysed."""

    from_m: float = number(0, MAX_LENGTH)
    to_m: float = number(0, MAX_LENGTH)
    ends: str = choice(("pinned", "clamped"), "pinned")
    damping: float = number(0, 0.5, 0.02)
    compression_kn: float = number(-1e6, 1e6, 0.0)
    wave_cycles: int = number(2, 100, 10)
    vertical_shaking: float = number(0, 2, 2 / 3)


@dataclass(frozen=True, kw_only=True)
class Criteria:
    safety_factor: float = number(1.1, 10, 1.5)
    wave_phase: str = choice(("swept", "peaks-added"), "swept")
    air_filled: bool = False
    port_area_ratio: float = number(0.1, 2 / 3 + 0.005, 0.5)
    plume_rise_m: float | None = number(0.1, 1000, None)
    block_spacing_m: float = number(0.5, 50, 5.0)
    ring_deflection: float | None = number(0.001, 0.1, None)
    resonance_margin: float = number(0.01, 0.9, 0.2)
    displacement_mm: float | None = number(0.1, 1e4, None)


@dataclass(frozen=True, kw_only=True)
class Case:
    """Sections run from the shore to the tip; those shoreward of the ports are the main line."""

    title: str = ""
    flow: Flow
    sea: Sea
    waves: Waves
    pipe: Pipe
    coating: tuple[Coating, ...] = ()
    section: tuple[Section, ...]
    ports: Ports
    riser: Riser | None = None
    soil: Soil
    backfill: Backfill = field(default_factory=Backfill)
    ballast: tuple[Ballast, ...] = ()
    shore: Shore = field(default_factory=Shore)
    fitting: tuple[Fitting, ...] = ()
    surge: Surge | None = None
    span: Span | None = None
    criteria: Criteria = field(default_factory=Criteria)

    @property
    def length_m(self) -> float:
        return round(sum(section.length_m for section in self.section), 6)

    @property
    def head_at_m(self) -> float:
        """Where the diffuser begins."""
        return max(round(self.length_m - self.ports.length_m, 6), 0.0)

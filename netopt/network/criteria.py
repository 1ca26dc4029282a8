"""The design criteria: the content of a `.gen` file."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from statistics import NormalDist

from hydraulics.errors import InputError, raise_faults, suggestion
from netopt.network.catalogue import Catalogue
from netopt.network.limits import LEVEL, PRESSURE, out_of_range, within
from netopt.network.losses import Losses
from netopt.network.pump import Pump

METHODS = ("clement", "sum")
DEFAULT_QUALITY = 0.95


@dataclass(frozen=True)
class Source:
    """`head_m` is the water level; with a `pump`, the level that it draws from."""

    node: str
    _: KW_ONLY
    head_m: float = field(metadata=LEVEL)
    elevation_m: float = field(metadata=LEVEL)
    x: float | None = field(default=None, metadata=within())
    y: float | None = field(default=None, metadata=within())
    pump: Pump | None = None
    origin: tuple[str, int | None] | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "node", str(self.node))
        raise_faults(out_of_range(self))
        if (self.x is None) != (self.y is None):
            raise InputError(f"source {self.node}: x and y go together; give both or neither")


@dataclass(frozen=True, kw_only=True)
class Demand:
    """How hydrants make pipe flows. Give `quality` (0.95 by default) or its quantile `u`.

    `module_lps_ha` is a continuous, 24-hour figure. `module_basis` says where it came from, if
    it was derived.
    """

    method: str = "clement"
    module_lps_ha: float | None = field(default=None, metadata=within(1e-6, 100))
    net_ratio: float = field(default=1.0, metadata=within(0.01, 1))
    hours: float = field(default=24.0, metadata=within(0.1, 24))
    quality: float | None = field(default=None, metadata=within(0.5, 0.999999999))
    u: float | None = field(default=None, metadata=within(0, 100))
    hydrant_flow_lps: float = field(default=10.0, metadata=within(1e-4, 1e5))
    all_open: int = field(default=4, metadata=within(0, 1e6))
    round_up: bool = False
    module_basis: str | None = None

    def __post_init__(self) -> None:
        raise_faults(out_of_range(self))
        if self.method not in METHODS:
            raise InputError(f"unknown method '{self.method}'; {suggestion(self.method, METHODS)}")
        if self.quality is not None and self.u is not None:
            raise InputError("quality and u set the same thing; give only one")
        if self.all_open != int(self.all_open):
            raise InputError(f"all_open is {self.all_open:g}; give a whole number of hydrants")
        object.__setattr__(self, "all_open", int(self.all_open))

    @property
    def quantile(self) -> float:
        """Clément's U."""
        return NormalDist().inv_cdf(self.probability) if self.u is None else self.u

    @property
    def probability(self) -> float:
        """The quality of supply: how likely a pipe's flow is to stay within its design flow."""
        return (self.quality or DEFAULT_QUALITY) if self.u is None else NormalDist().cdf(self.u)


@dataclass(frozen=True, kw_only=True)
class Pressure:
    """Metres of water.

    `hydrant_m` and `node_m` are required above the ground, and `ridge_m` at a pipe that lies
    `cover_m` below it. `surge_m` is added to the static pressure to choose a class. Hydrants
    whose static pressure exceeds `maximum_m` are flagged.
    """

    hydrant_m: float = field(default=25.0, metadata=PRESSURE)
    node_m: float = field(default=2.0, metadata=within(-10, 2000))
    surge_m: float = field(default=0.0, metadata=PRESSURE)
    ridge_m: float = field(default=0.0, metadata=within(-10, 2000))
    cover_m: float = field(default=1.0, metadata=within(0, 50))
    maximum_m: float | None = field(default=None, metadata=PRESSURE)

    def __post_init__(self) -> None:
        raise_faults(out_of_range(self))


@dataclass(frozen=True, kw_only=True)
class Criteria:
    """`warnings` are what reading them brought up; every design repeats them."""

    sources: Sequence[Source]
    catalogue: Catalogue
    demand: Demand = field(default_factory=Demand)
    pressure: Pressure = field(default_factory=Pressure)
    losses: Losses = field(default_factory=Losses)
    warnings: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "sources", tuple(self.sources))
        counts = Counter(source.node for source in self.sources)
        raise_faults(
            f"source {node} is listed {count} times; keep one row"
            for node, count in counts.items()
            if count > 1
        )

"""One pipe and the node at its downstream end: a row of a `.data` file."""

import math
from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, field
from itertools import pairwise

from hydraulics.errors import Fault
from netopt.network.catalogue import Size
from netopt.network.limits import (
    BORE,
    FLOW,
    HAZEN_WILLIAMS_C,
    HIGHEST_LEVEL_M,
    LEVEL,
    LOWEST_LEVEL_M,
    PRESSURE,
    ROUGHNESS,
    out_of_range,
    within,
)

Point = tuple[float, float]

RENEWALS = ("keep", "replace", "parallel", "any")


@dataclass(frozen=True, slots=True)
class Pipe:
    """A pipe from `from_node` down to `to_node`, with the ground level and demand at `to_node`.

    `flow_lps` is the hydrant's flow when open, and `design_flow_lps` replaces the pipe's computed
    flow. `valve_m` is the outlet pressure of a reducer just below the node. `existing_mm` is the
    bore of a pipe already laid, with its own `roughness_mm` or `c`; `renew` says whether the
    design must `keep` it, or may `replace` it, lay a `parallel` one, or do `any` of these.
    `extra_price` is added to each metre of new pipe. `profile` holds (chainage, ground level)
    between the ends, and `path` the (x, y) of both ends and every bend.
    """

    from_node: str
    to_node: str
    _: KW_ONLY
    length_m: float = field(metadata=within(0.001, 500_000))
    elevation_m: float = field(metadata=LEVEL)
    area_ha: float = field(default=0.0, metadata=within(0, 1e7))
    flow_lps: float = field(default=0.0, metadata=FLOW)
    pressure_m: float | None = field(default=None, metadata=within(-10, 2000))
    design_flow_lps: float | None = field(default=None, metadata=FLOW)
    line: str | None = None
    name: str | None = None
    x: float | None = field(default=None, metadata=within())
    y: float | None = field(default=None, metadata=within())
    valve_m: float | None = field(default=None, metadata=PRESSURE)
    existing_mm: float | None = field(default=None, metadata=BORE)
    roughness_mm: float | None = field(default=None, metadata=ROUGHNESS)
    c: float | None = field(default=None, metadata=HAZEN_WILLIAMS_C)
    renew: str = "keep"
    extra_price: float = field(default=0.0, metadata=within(0, 1e9))
    profile: tuple[Point, ...] = field(default=(), repr=False)
    path: tuple[Point, ...] = field(default=(), repr=False)
    origin: tuple[str, int | None] | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "from_node", str(self.from_node))
        object.__setattr__(self, "to_node", str(self.to_node))

    @property
    def label(self) -> str:
        return f"{self.from_node}-{self.to_node}"

    @property
    def is_hydrant(self) -> bool:
        return self.area_ha > 0 or self.flow_lps > 0


def existing_size(pipe: Pipe) -> Size | None:
    """The pipe that is already laid, as a size that costs nothing."""
    if pipe.existing_mm is None:
        return None
    return Size(inner_mm=pipe.existing_mm, price=0.0, roughness_mm=pipe.roughness_mm, c=pipe.c)


def fault_at(pipe: Pipe, message: str) -> Fault:
    return Fault(message, *(pipe.origin or ()))


def pipe_faults(pipe: Pipe, *, numbers: bool = True) -> Iterator[Fault]:
    """What is wrong with a pipe taken alone. A reader has checked its `numbers` already."""
    messages = list(out_of_range(pipe)) if numbers else []
    if pipe.renew not in RENEWALS:
        messages.append(f"renew is '{pipe.renew}'; use one of {', '.join(RENEWALS)}")
    if (pipe.x is None) != (pipe.y is None):
        messages.append("x and y go together; give both or neither")
    if pipe.profile:
        messages += _profile_faults(pipe)
    if pipe.path and (len(pipe.path) < 2 or not math.isfinite(sum(map(sum, pipe.path)))):
        messages.append("a path needs the x and y of both ends, and of any bends between")
    for message in messages:
        yield fault_at(pipe, f"pipe {pipe.label}: {message}")


def _profile_faults(pipe: Pipe) -> Iterator[str]:
    chainages = [0.0, *(chainage for chainage, _ in pipe.profile), pipe.length_m]
    if not all(before < after for before, after in pairwise(chainages)):
        yield f"the profile's chainages must rise, and lie between 0 and {pipe.length_m:g} m"
    if not all(LOWEST_LEVEL_M <= level <= HIGHEST_LEVEL_M for _, level in pipe.profile):
        yield f"the profile's levels must be from {LOWEST_LEVEL_M:g} to {HIGHEST_LEVEL_M:g} m"

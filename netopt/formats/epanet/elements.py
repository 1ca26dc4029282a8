"""The nodes and links of an EPANET model, in metres and litres per second."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field

from netopt.formats.epanet.notes import Note
from netopt.network.pipe import Point

JUNCTION, RESERVOIR, TANK = "junction", "reservoir", "tank"
PIPE, PUMP, PRV = "pipe", "pump", "PRV"
VALVES = (PRV, "PSV", "PBV", "FCV", "TCV", "GPV", "PCV")
OPEN, CLOSED, ACTIVE = "OPEN", "CLOSED", "ACTIVE"
HAZEN_WILLIAMS, DARCY_WEISBACH, _ = FORMULAS = ("H-W", "D-W", "C-M")


@dataclass(frozen=True, slots=True)
class Node:
    """A junction, or with `head_m` a reservoir or a tank at its initial level.

    A reservoir's elevation is its head. `demand_lps` includes the multiplier, but no pattern.
    """

    name: str
    _: KW_ONLY
    elevation_m: float
    kind: str = JUNCTION
    head_m: float | None = None
    demand_lps: float = 0.0
    emitter: bool = False
    x: float | None = None
    y: float | None = None
    note: Note = field(default_factory=dict)
    line: int | None = None

    @property
    def place(self) -> Point | None:
        return None if self.x is None or self.y is None else (self.x, self.y)

    @property
    def own_name(self) -> str:
        """What the node was called before an export fitted its name to EPANET's rules."""
        return str(self.note.get("id", self.name))

    @property
    def is_balanced(self) -> bool:
        """Whether an export of ours set the demand, which is then no hydrant's flow."""
        return "balancing" in self.note


@dataclass(frozen=True, slots=True)
class Link:
    """A pipe, a pump or a valve, as drawn: water may run from `end` to `start`.

    `roughness` is C, millimetres or Manning's n, by the model's formula. `setting` is in metres
    for a PRV. `vertices` are the bends between the ends.
    """

    name: str
    start: str
    end: str
    _: KW_ONLY
    kind: str = PIPE
    length_m: float = 0.0
    bore_mm: float | None = None
    roughness: float | None = None
    minor_loss: float = 0.0
    setting: float | None = None
    status: str = OPEN
    check_valve: bool = False
    vertices: tuple[Point, ...] = ()
    note: Note = field(default_factory=dict)
    line: int | None = None

    @property
    def label(self) -> str:
        return f"{self.name} ({self.start}-{self.end})"

    @property
    def is_reducer(self) -> bool:
        return self.kind == PRV and self.status == ACTIVE

    @property
    def is_one_way(self) -> bool:
        return self.check_valve or self.kind == PUMP or self.is_reducer


@dataclass(frozen=True, kw_only=True)
class Model:
    """A network that may have loops and islands. Every link's ends are among the `nodes`."""

    nodes: Mapping[str, Node]
    links: tuple[Link, ...]
    formula: str = HAZEN_WILLIAMS
    title: str = ""
    file: str = ""
    warnings: tuple[str, ...] = ()

    @property
    def pipes(self) -> list[Link]:
        return [link for link in self.links if link.kind == PIPE]

"""A finished design."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from netopt.network.catalogue import Size
from netopt.network.criteria import Criteria
from netopt.network.pipe import Pipe
from netopt.network.project import Project
from netopt.network.pump import PumpDuty
from netopt.sizing.pieces import EXISTING

if TYPE_CHECKING:
    import pandas as pd
    from _typeshed import DataclassInstance


@dataclass(frozen=True, slots=True)
class Segment:
    """A length of one size. Its `role` is `new`, `existing`, or `parallel` to the existing pipe.

    The flow and velocity of a parallel segment are the new pipe's share. The gradient is friction
    alone; the head loss includes minor losses.
    """

    size: Size
    role: str
    length_m: float
    flow_lps: float
    velocity_ms: float
    gradient_m_per_km: float
    head_loss_m: float
    cost: float


@dataclass(frozen=True, slots=True)
class SizedPipe:
    """A pipe with its segments, upstream first. Head and pressures are those at its end node.

    At a reducer they are its inlet's: `start_head_m` of the pipes below has its outlet's.
    """

    pipe: Pipe
    segments: tuple[Segment, ...]
    flow_lps: float
    start_head_m: float
    head_m: float
    static_head_m: float
    required_pressure_m: float

    @property
    def pressure_m(self) -> float:
        return self.head_m - self.pipe.elevation_m

    @property
    def static_pressure_m(self) -> float:
        return self.static_head_m - self.pipe.elevation_m

    @property
    def cost(self) -> float:
        return sum(segment.cost for segment in self.segments)

    def head_at(self, chainage_m: float) -> float:
        """The hydraulic grade that far along the pipe."""
        head = self.start_head_m
        for segment in self.segments:
            head -= segment.head_loss_m * min(max(chainage_m / segment.length_m, 0), 1)
            chainage_m -= segment.length_m
        return head


@dataclass(frozen=True)
class CriticalPoint:
    """Where pressure governs the cost, and what one more metre of it would add.

    It is the node, or with `chainage_m` a ridge that far along the pipe that feeds the node.
    """

    node: str
    price_per_m: float
    chainage_m: float | None = None


@dataclass(frozen=True)
class Quantity:
    """A row of the bill of quantities."""

    size: Size
    length_m: float
    cost: float


@dataclass(frozen=True, kw_only=True)
class Design:
    """Sizes for a project's pipes, in the project's order.

    `status` is `optimal` where no cheaper design exists, and otherwise `feasible`; none costs
    less than `lower_bound`. Sizes that were `given`, as by a saved file, may break the criteria.
    `source_heads_m` include any pump's head. `extra_cost` is what a
    rule on segments added to the cheapest freely split design.
    """

    project: Project = field(repr=False)
    pipes: tuple[SizedPipe, ...] = field(repr=False)
    status: str
    engine: str
    lower_bound: float
    source_heads_m: Mapping[str, float]
    pumps: tuple[PumpDuty, ...] = ()
    critical: tuple[CriticalPoint, ...] = field(default=(), repr=False)
    extra_cost: float | None = None
    warnings: tuple[str, ...] = ()

    @property
    def pipe_cost(self) -> float:
        return sum(sized.cost for sized in self.pipes)

    @property
    def total_cost(self) -> float:
        """Pipes, pump stations, and the present value of their energy."""
        return self.pipe_cost + sum(duty.cost for duty in self.pumps)

    def bill_of_quantities(self) -> list[Quantity]:
        """New pipe by material, size and class."""
        totals: dict[Size, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for sized in self.pipes:
            for segment in sized.segments:
                if segment.role != EXISTING:
                    total = totals[segment.size]
                    total[0] += segment.length_m
                    total[1] += segment.cost
        order = sorted(totals, key=lambda s: (s.nominal_mm or s.inner_mm, s.pn_bar or 0, s.label))
        return [Quantity(size, *totals[size]) for size in order]

    def to_dict(self) -> dict[str, Any]:
        """What `netopt solve --json` prints."""
        criteria = self.project.criteria
        return {
            "status": self.status,
            "engine": self.engine,
            "total_cost": self.total_cost,
            "lower_bound": self.lower_bound,
            "pipe_cost": self.pipe_cost,
            "extra_cost": self.extra_cost,
            "illustrative_prices": criteria.catalogue.illustrative,
            "warnings": list(self.warnings),
            "sources": [{"node": n, "head_m": head} for n, head in self.source_heads_m.items()],
            "pumps": [asdict(duty) for duty in self.pumps],
            "pipes": [
                _pipe_record(sized) | {"segments": [_segment_record(s) for s in sized.segments]}
                for sized in self.pipes
            ],
            "bill_of_quantities": [
                size_record(row.size)
                | {"length_m": row.length_m, "price": row.size.price, "cost": row.cost}
                for row in self.bill_of_quantities()
            ],
            "critical": [asdict(point) for point in self.critical],
            "criteria": criteria_record(criteria),
        }

    def to_frame(self) -> "pd.DataFrame":
        """A row for each segment, with its pipe's values; `length_m` is the segment's."""
        import pandas as pd

        frame = pd.DataFrame(
            _pipe_record(sized) | {"pipe_length_m": sized.pipe.length_m} | _segment_record(segment)
            for sized in self.pipes
            for segment in sized.segments
        )
        frame.attrs["warnings"] = list(self.warnings)
        return frame


def criteria_record(criteria: Criteria) -> dict[str, Any]:
    """Every value used, defaults included."""
    sources = [asdict(source) for source in criteria.sources]
    return {
        "sources": [{k: v for k, v in source.items() if k != "origin"} for source in sources],
        "demand": asdict(criteria.demand)
        | {"u": criteria.demand.quantile, "quality": criteria.demand.probability},
        "pressure": asdict(criteria.pressure),
        "losses": asdict(criteria.losses),
        "catalogue": asdict(criteria.catalogue),
    }


def record_with_ends(item: "DataclassInstance") -> dict[str, Any]:
    """A result about a pipe, with its ends under the JSON's keys `from` and `to`."""
    ends = {"from_node": "from", "to_node": "to"}
    return {ends.get(key, key): value for key, value in asdict(item).items()}


def _pipe_record(sized: SizedPipe) -> dict[str, Any]:
    pipe = sized.pipe
    return {
        "from": pipe.from_node,
        "to": pipe.to_node,
        "line": pipe.line,
        "name": pipe.name,
        "length_m": pipe.length_m,
        "elevation_m": pipe.elevation_m,
        "x": pipe.x,
        "y": pipe.y,
        "hydrant": pipe.is_hydrant,
        "valve_m": pipe.valve_m,
        "flow_lps": sized.flow_lps,
        "head_m": sized.head_m,
        "pressure_m": sized.pressure_m,
        "static_pressure_m": sized.static_pressure_m,
        "required_pressure_m": sized.required_pressure_m,
    }


def size_record(size: Size) -> dict[str, Any]:
    return {
        "material": size.material,
        "nominal_mm": size.nominal_mm,
        "inner_mm": size.inner_mm,
        "pn_bar": size.pn_bar,
    }


def _segment_record(segment: Segment) -> dict[str, Any]:
    return size_record(segment.size) | {
        "role": segment.role,
        "length_m": segment.length_m,
        "velocity_ms": segment.velocity_ms,
        "gradient_m_per_km": segment.gradient_m_per_km,
        "head_loss_m": segment.head_loss_m,
        "cost": segment.cost,
    }

"""How often each hydrant of a design has its pressure when farmers open them at random.

The indicators are those of Lamaddalena and Sagardoy (2000), FAO Irrigation and Drainage Paper 59.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, field
from numbers import Integral
from typing import Any

import numpy as np
from scipy.special import betaincinv

from hydraulics.arrays import Floats, Ints
from hydraulics.constants import LITRE, MILLIMETRE
from hydraulics.errors import raise_faults
from hydraulics.friction import velocity
from netopt.language import Text, phrase, some_of
from netopt.operation.simulator import Simulator
from netopt.operation.tally import Tally
from netopt.sizing.design import Design, record_with_ends
from netopt.sizing.pieces import PARALLEL

DEFAULT_RUNS = 10_000
MOST_RUNS_TIMES_PIPES = 20_000_000_000

_EACH_TAIL = 0.025
_BOTTLENECKS = 10
_NOTABLE_SHARE = 0.001


@dataclass(frozen=True, kw_only=True)
class HydrantReliability:
    """The share of a hydrant's openings in which it had its pressure; None if it never opened.

    The true share lies from `reliability_low` to `reliability_high` with 95 % confidence. A
    relative deficit is (pressure − required)/required: negative when short, and None where no
    pressure is required. `short_relative_deficit` is its mean over the shortfalls alone.
    """

    node: str
    probability: float
    openings: int
    shortfalls: int
    required_pressure_m: float
    reliability: float | None = None
    standard_error: float | None = None
    reliability_low: float = 0.0
    reliability_high: float = 1.0
    mean_pressure_m: float | None = None
    lowest_pressure_m: float | None = None
    mean_relative_deficit: float | None = None
    short_relative_deficit: float | None = None
    worst_relative_deficit: float | None = None


@dataclass(frozen=True, kw_only=True)
class Bottleneck:
    """`relief` is the share of all missing head that halving this pipe's loss would restore.

    `overloaded` is the share of draws above its design flow. A doubled pipe has no one velocity.
    """

    from_node: str
    to_node: str
    relief: float
    overloaded: float
    peak_flow_lps: float
    peak_velocity_ms: float | None


@dataclass(frozen=True, kw_only=True)
class Reliability:
    """A design in service. Its hydrants are in the project's order, its worst bottleneck first.

    Unless `sampled`, the runs were every state that there is, and the figures have no sampling
    error. `runs_by_percent_short[k]` counts the runs in which up to k per cent of the open
    hydrants, and more than k − 1, were short.
    """

    design: Design = field(repr=False)
    runs: int
    sampled: bool
    hydrants: tuple[HydrantReliability, ...] = field(repr=False)
    bottlenecks: tuple[Bottleneck, ...] = field(repr=False)
    runs_by_percent_short: tuple[int, ...] = field(repr=False)
    warnings: tuple[str, ...] = ()

    @property
    def by_node(self) -> dict[str, float | None]:
        return {hydrant.node: hydrant.reliability for hydrant in self.hydrants}

    @property
    def worst_first(self) -> list[HydrantReliability]:
        """Equals are ranked by their least spare pressure; those never opened come last."""
        return sorted(self.hydrants, key=_rank)

    @property
    def share_short(self) -> float:
        """Of all openings of all hydrants."""
        openings = sum(hydrant.openings for hydrant in self.hydrants)
        return sum(hydrant.shortfalls for hydrant in self.hydrants) / max(openings, 1)

    @property
    def share_of_runs_short(self) -> float:
        """Of the runs, those with any hydrant short."""
        return 1 - self.runs_by_percent_short[0] / self.runs

    def to_dict(self) -> dict[str, Any]:
        """The heart of what `netopt check --json` prints."""
        return {
            "runs": self.runs,
            "sampled": self.sampled,
            "lowest_reliability": self.worst_first[0].reliability,
            "share_short": self.share_short,
            "share_of_runs_short": self.share_of_runs_short,
            "runs_by_percent_short": list(self.runs_by_percent_short),
            "hydrants": [asdict(hydrant) for hydrant in self.hydrants],
            "bottlenecks": [record_with_ends(pipe) for pipe in self.bottlenecks],
            "warnings": list(self.warnings),
        }


def simulate(
    design: Design,
    *,
    runs: int = DEFAULT_RUNS,
    seed: int = 0,
    progress: Callable[[int], object] | None = None,
) -> Reliability:
    """Open each hydrant with its own probability, `runs` times, and work out every pressure.

    Where every outlet is always open, as under `method = sum`, one run is exact. `progress` is
    told the runs done.
    """
    raise_faults(draw_faults(runs, seed, len(design.pipes)))
    return sample(Simulator(design), runs, np.random.default_rng(seed), progress)


def draw_faults(runs: int, seed: int, pipes: int) -> Iterator[str]:
    most = MOST_RUNS_TIMES_PIPES // max(pipes, 200)
    if not isinstance(runs, Integral) or not 1 <= runs <= most:
        yield f"runs is {runs}; give a whole number from 1 to {most:,}"
    if not isinstance(seed, Integral) or seed < 0:
        yield f"the seed is {seed}; give a whole number, zero or more"


def sample(
    simulator: Simulator,
    runs: int,
    rng: np.random.Generator,
    progress: Callable[[int], object] | None = None,
) -> Reliability:
    tally, outlets = Tally(simulator), simulator.outlets
    for states in simulator.random_states(runs if outlets.is_random else 1, rng):
        tally.add(states)
        if progress:
            progress(tally.draws)
    return summarise(tally, sampled=outlets.is_random)


def summarise(tally: Tally, *, sampled: bool) -> Reliability:
    hydrants = tuple(_hydrants(tally, sampled))
    return Reliability(
        design=tally.simulator.design,
        runs=tally.draws,
        sampled=sampled,
        hydrants=hydrants,
        bottlenecks=tuple(_bottlenecks(tally)),
        runs_by_percent_short=tuple(tally.draws_by_percent_short.tolist()),
        warnings=(*tally.simulator.outlets.warnings, *_warnings(tally, hydrants, sampled)),
    )


def lower_limit(successes: Ints, trials: Ints, tail: float) -> Floats:
    """The share below which so many successes would come with a chance under `tail`.

    Clopper and Pearson's (1934) exact limit, which holds for few failures too.
    """
    limit = betaincinv(np.maximum(successes, 1), trials - successes + 1, tail)
    return np.where(successes > 0, limit, 0.0)


def _rank(hydrant: HydrantReliability) -> tuple[float, float]:
    if hydrant.reliability is None or hydrant.lowest_pressure_m is None:
        return math.inf, 0.0
    return hydrant.reliability, hydrant.lowest_pressure_m - hydrant.required_pressure_m


def _hydrants(tally: Tally, sampled: bool) -> Iterator[HydrantReliability]:
    derived, outlets = tally.simulator.derived, tally.simulator.outlets
    lows = lower_limit(tally.openings - tally.shortfalls, tally.openings, _EACH_TAIL)
    highs = 1 - lower_limit(tally.shortfalls, tally.openings, _EACH_TAIL)
    for index in np.flatnonzero(outlets.present).tolist():
        openings, shortfalls = int(tally.openings[index]), int(tally.shortfalls[index])
        required = float(derived.required_pressures_m[index])
        figures: dict[str, float] = {}
        if openings:
            share = (openings - shortfalls) / openings
            mean, least = float(tally.spare_sum[index]) / openings, float(tally.least_spare[index])
            figures = {
                "reliability": share,
                "standard_error": math.sqrt(share * (1 - share) / openings) if sampled else 0.0,
                "reliability_low": float(lows[index]) if sampled else share,
                "reliability_high": float(highs[index]) if sampled else share,
                "mean_pressure_m": required + mean,
                "lowest_pressure_m": required + least,
            }
            if required > 0:
                figures["mean_relative_deficit"] = mean / required
                figures["worst_relative_deficit"] = least / required
            if required > 0 and shortfalls:
                missing = float(tally.missing_sum[index]) / shortfalls
                figures["short_relative_deficit"] = -missing / required
        yield HydrantReliability(
            node=derived.project.pipes[index].to_node,
            probability=float(outlets.probability[index]) if sampled else openings / tally.draws,
            openings=openings,
            shortfalls=shortfalls,
            required_pressure_m=required,
            **figures,
        )


def _bottlenecks(tally: Tally) -> Iterator[Bottleneck]:
    relief = tally.relief
    for index in np.argsort(-relief, kind="stable")[:_BOTTLENECKS].tolist():
        if relief[index] <= 0:
            return
        sized, peak = tally.simulator.design.pipes[index], float(tally.peak_flows_lps[index])
        bore = min(segment.size.inner_mm for segment in sized.segments) * MILLIMETRE
        doubled = any(segment.role == PARALLEL for segment in sized.segments)
        yield Bottleneck(
            from_node=sized.pipe.from_node,
            to_node=sized.pipe.to_node,
            relief=float(relief[index]),
            overloaded=int(tally.overloads[index]) / tally.draws,
            peak_flow_lps=peak,
            peak_velocity_ms=None if doubled else float(velocity(peak * LITRE, bore)),
        )


def _warnings(
    tally: Tally, hydrants: tuple[HydrantReliability, ...], sampled: bool
) -> Iterator[Text]:
    pipes = tally.simulator.design.project.pipes
    suction = tally.suction
    if count := np.count_nonzero(suction >= (_NOTABLE_SHARE if sampled else 1 / tally.draws)):
        worst_first = np.argsort(-suction, kind="stable")[:count].tolist()
        yield phrase(
            "in up to {share:.3g} % of the runs the pressure is below atmospheric in {pipes}; air "
            "may then enter, and the hydrants beyond get less than is computed",
            "denemelerin en çok % {share:.3g} kadarında şu borularda basınç atmosfer basıncının "
            "altında: {pipes}; hava girebilir ve mansaptaki hidrantlar hesaplanandan az su alır",
            share=100 * float(suction.max()),
            pipes=some_of([pipes[index].label for index in worst_first]),
        )
    if sampled and (unopened := [hydrant.node for hydrant in hydrants if not hydrant.openings]):
        yield phrase(
            "these hydrants never opened, so their reliability is unknown; make more runs: {nodes}",
            "şu hidrantlar hiç açılmadığından güvenilirlikleri bilinmiyor; deneme sayısını "
            "artırın: {nodes}",
            nodes=some_of(unopened),
        )

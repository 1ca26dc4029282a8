"""The head that each pipe of a design loses at any flow."""

import numpy as np

from hydraulics.arrays import Floats, Ints
from hydraulics.constants import LITRE
from netopt.network.losses import bores_and_walls, gradient, parallel_share
from netopt.network.pipe import existing_size
from netopt.operation.tree_passes import look_up
from netopt.sizing.design import Design
from netopt.sizing.pieces import PARALLEL

_LARGEST_TABLE = 1_000_000
_FINEST_STEP_LPS = 1e-3
# Stands for no flow, which has no logarithm.
_TRICKLE_LPS = 1e-30


class PipeLosses:
    """Friction by the project's formula, plus minor losses, over all of a pipe's segments.

    Hydrants mostly come in a few sizes, so that every flow is a multiple of one step. The losses
    are then worked out once for each multiple up to `peak_flows_lps`, and looked up. Failing
    that, a pipe whose loss is a power of its flow takes one power for all of its segments.
    """

    def __init__(self, design: Design, outlet_flows_lps: Floats, peak_flows_lps: Floats) -> None:
        self._formula = design.project.criteria.losses
        laid = [(sized.pipe, segment) for sized in design.pipes for segment in sized.segments]
        counts = np.array([len(sized.segments) for sized in design.pipes])
        self._owners, self._firsts = np.repeat(np.arange(len(counts)), counts), _starts(counts)
        self._lengths = np.array([s.length_m for _, s in laid]) * (1 + self._formula.minor)
        self._doubled = np.array([s.role == PARALLEL for _, s in laid])
        self._own = bores_and_walls(self._formula, [s.size for _, s in laid])
        self._beside = bores_and_walls(self._formula, [existing_size(p) or s.size for p, s in laid])
        self._step = _common_step(outlet_flows_lps)
        self._table = self._tabulated(peak_flows_lps)
        self._powers = None if self._table else self._power_laws()

    def fill(self, losses: Floats, flows_lps: Floats) -> None:
        """Put in the metres lost, for flows with a row for each pipe."""
        if self._table:
            look_up(losses, *self._table, self._step, flows_lps)
        elif self._powers:
            resistances, exponents = self._powers
            np.maximum(flows_lps, _TRICKLE_LPS, out=losses)
            np.log(losses, out=losses)
            losses *= exponents
            np.exp(losses, out=losses)
            losses *= resistances
        else:
            self._by_formula(losses, flows_lps)

    def _power_laws(self) -> tuple[Floats, Floats] | None:
        """Each pipe's r and m, as columns, if all lose r·Q^m with Q in l/s.

        A pipe whose sizes differ in m does not, which a flow between the two fitted ones shows.
        """
        if self._formula.formula == "colebrook":
            return None
        losses = np.empty((len(self._firsts), 3))
        self._by_formula(losses, np.tile([1.0, 10.0, 100.0], (len(losses), 1)))
        at_1, at_10, at_100 = np.hsplit(losses, 3)
        if not np.allclose(at_1 * at_100, at_10**2, rtol=1e-13, atol=0):
            return None
        return at_1, np.log10(at_100 / at_1) / 2

    def _by_formula(self, losses: Floats, flows_lps: Floats) -> None:
        segments = np.arange(len(self._owners))
        each = self._of_segments(segments, flows_lps[self._owners])
        losses[:], later = each[self._firsts], np.delete(segments, self._firsts)
        np.add.at(losses, self._owners[later], each[later])

    def _of_segments(self, segments: Ints, flows_lps: Floats) -> Floats:
        flows = flows_lps * LITRE
        bores, walls = (column[segments, None] for column in self._own)
        if (doubled := self._doubled[segments]).any():
            old_bores, old_walls = (column[segments[doubled], None] for column in self._beside)
            new = bores[doubled], walls[doubled]
            flows[doubled] = parallel_share(
                self._formula, flows[doubled], new, (old_bores, old_walls)
            )
        lengths: Floats = self._lengths[segments, None]
        return gradient(self._formula, flows, bores, walls) * lengths

    def _tabulated(self, peak_flows_lps: Floats) -> tuple[Floats, Ints] | None:
        if not self._step:
            return None
        entries = np.rint(peak_flows_lps / self._step).astype(np.int64) + 1
        counts, starts = entries[self._owners], _starts(entries)
        if counts.sum() > _LARGEST_TABLE:
            return None
        segments = np.repeat(np.arange(len(counts)), counts)
        multiples = np.arange(len(segments)) - _starts(counts)[segments]
        losses = self._of_segments(segments, multiples[:, None] * self._step)[:, 0]
        table = np.bincount(starts[self._owners[segments]] + multiples, losses)
        return table.astype(np.float64), starts


def _starts(counts: Ints) -> Ints:
    return np.cumsum(counts) - counts


def _common_step(flows_lps: Floats) -> float:
    """The largest flow of which all are multiples; zero if there is none."""
    units = flows_lps / _FINEST_STEP_LPS
    whole = np.rint(units)
    if not np.allclose(units, whole, rtol=1e-12, atol=0):
        return 0.0
    return float(np.gcd.reduce(whole.astype(np.int64))) * _FINEST_STEP_LPS

"""The split-pipe linear programme in PuLP, solved by HiGHS's simplex."""

import math
from typing import Any

import highspy
import numpy as np
import pulp

from hydraulics.arrays import Floats
from netopt.sizing.errors import SolverError
from netopt.sizing.problem import Problem, Solution

_PRECISION = {
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
}
# HiGHS gives up on costs far above this, which a weak currency reaches.
_LARGEST_COST = 1e6


class Programme:
    """Variables are each option's share of its link, and each link's end head above a datum.

    They are named by index, since users' names can collide once PuLP has cleaned them. The
    objective counts in units of `money`, a power of two.
    """

    def __init__(self, problem: Problem) -> None:
        self.model = pulp.LpProblem("sizing", pulp.LpMinimize)
        self._problem = problem
        self._datum = float(problem.cap[0])
        self._spans = problem.length[problem.link_of_option]
        add = self.model.add_variable
        self.shares = [add(f"x{option}", 0) for option in range(len(problem.price))]
        floors = (problem.min_head - self._datum).tolist()
        self._heads = [add(f"h{link}", floor) for link, floor in enumerate(floors)]
        self._caps: dict[int, Any] = {}
        whole = problem.price * self._spans
        self.money = 2.0 ** math.ceil(math.log2(max(whole.max() / _LARGEST_COST, 1)))
        costs = (whole / self.money).tolist()
        self.model.setObjective(pulp.LpAffineExpression(zip(self.shares, costs, strict=True)))
        self._add_links()

    def require(self, terms: list[tuple[Any, float]], sense: int, limit: float) -> Any:
        constraint = pulp.LpConstraint(pulp.LpAffineExpression(terms), sense, rhs=limit)
        self.model.addConstraint(constraint)
        return constraint

    def run(self, **options: Any) -> highspy.Highs:
        self.model.solve(pulp.HiGHS(msg=False, **_PRECISION, **options))
        solver: highspy.Highs = self.model.solverModel
        return solver

    def lengths(self) -> Floats:
        return np.maximum([share.varValue for share in self.shares], 0.0) * self._spans

    def solution(self) -> Solution:
        cap_prices = np.zeros(len(self._heads))
        for link, constraint in self._caps.items():
            cap_prices[link] = -constraint.pi
        head_prices = np.array([head.dj for head in self._heads])
        return Solution(self.lengths(), head_prices * self.money, cap_prices * self.money)

    def _add_links(self) -> None:
        problem = self._problem
        offsets, losses = problem.offsets.tolist(), (problem.loss * self._spans).tolist()
        starts = zip(problem.parent.tolist(), problem.cap.tolist(), strict=True)
        for link, (parent, cap) in enumerate(starts):
            own = slice(offsets[link], offsets[link + 1])
            self.require([(share, 1) for share in self.shares[own]], pulp.LpConstraintEQ, 1)
            start_head = [(self._heads[link], 1), *zip(self.shares[own], losses[own], strict=True)]
            if math.isfinite(cap):
                self._caps[link] = self.require(start_head, pulp.LpConstraintLE, cap - self._datum)
            if parent >= 0:
                self.require([*start_head, (self._heads[parent], -1)], pulp.LpConstraintLE, 0)


def solve_simplex(problem: Problem) -> Solution:
    programme = Programme(problem)
    # Presolve can misjudge a problem with no head to spare; the plain simplex is the second try.
    for presolve in ("on", "off"):
        status = programme.run(solver="simplex", presolve=presolve).getModelStatus()
        if status == highspy.HighsModelStatus.kOptimal:
            return programme.solution()
    raise SolverError(f"HiGHS ended with {status.name}; try --engine labye")

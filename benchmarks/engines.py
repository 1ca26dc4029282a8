"""Both engines beside their peers: warm, from arrays to segment lengths."""

import math
from functools import partial

from benchmarks.peers import path_matrix_highs, sparse_highs
from benchmarks.schemes import random_scheme
from benchmarks.timing import best_time, print_header, print_row
from hydraulics.arrays import Floats
from netopt.network.project import Derived
from netopt.sizing.labye import solve_labye
from netopt.sizing.model import Model
from netopt.sizing.problem import Problem
from netopt.sizing.simplex import solve_simplex

PAPER_SIZES = (37, 41, 72, 96, 117, 125, 147, 179, 219, 1362)


def _simplex(problem: Problem) -> Floats:
    return solve_simplex(problem).lengths


def _labye(problem: Problem) -> Floats:
    return solve_labye(problem).lengths


# Each solver with the most pipes that it finishes in minutes.
_SOLVERS = ((path_matrix_highs, 1362), (sparse_highs, 13_620), (_simplex, 13_620), (_labye, 10**6))


def main() -> None:
    print_header(
        "Pipes",
        "Shape",
        "Path matrix, ms",
        "Direct HiGHS, ms",
        "simplex, ms",
        "labye, ms",
        "HiGHS / labye",
    )
    for pipes in (*PAPER_SIZES, 13_620, 136_200):
        for shape in ("bushy", "deep"):
            model = Model(Derived(random_scheme(pipes, shape)))
            problem = model.offer(model.water_levels).problem
            cost = _labye(problem) @ problem.price
            times = []
            for solver, most in _SOLVERS:
                seconds, lengths = (
                    best_time(partial(solver, problem), 0.5) if pipes <= most else (None, None)
                )
                if lengths is not None and not math.isclose(
                    lengths @ problem.price, cost, rel_tol=1e-8
                ):
                    raise RuntimeError(f"{solver.__name__} disagrees on {pipes} {shape} pipes")
                times.append(seconds)
            ratio = f"{times[1] / times[3]:,.0f}" if times[1] and times[3] else ""
            print_row(f"{pipes:,}", shape, *(f"{t * 1000:,.2f}" if t else "" for t in times), ratio)

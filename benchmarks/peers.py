"""Other ways to solve the same problem, to measure the engines against."""

import highspy
import numpy as np
from scipy import sparse

from hydraulics.arrays import Floats
from netopt.sizing.problem import Problem


def sparse_highs(problem: Problem) -> Floats:
    """The LP with head variables, handed to HiGHS's simplex as one matrix."""
    count = len(problem.parent)
    totals, losses = _sums(problem)
    fed = np.flatnonzero(problem.parent >= 0)
    above = sparse.csr_array((np.ones(len(fed)), (fed, problem.parent[fed])), shape=(count, count))
    matrix = sparse.block_array([[totals, None], [losses, sparse.eye_array(count) - above]])
    limits = np.concatenate((problem.length, np.where(problem.parent < 0, problem.cap, 0)))
    floors = np.concatenate((np.zeros(len(problem.price)), problem.min_head))
    costs = np.concatenate((problem.price, np.zeros(count)))
    return _run(costs, floors, matrix, limits, limits)[: len(problem.price)]


def path_matrix_highs(problem: Problem) -> Floats:
    """The paper's LP, with a row for the whole path to each node, by the same solver."""
    paths: list[list[int]] = []
    for link, parent in enumerate(problem.parent.tolist()):
        paths.append([*(paths[parent] if parent >= 0 else ()), link])
    starts = np.cumsum([0, *map(len, paths)])
    on_path = sparse.csr_array((np.ones(starts[-1]), np.concatenate(paths), starts))
    totals, losses = _sums(problem)
    spare = problem.cap[[path[0] for path in paths]] - problem.min_head
    return _run(
        problem.price,
        np.zeros(len(problem.price)),
        sparse.vstack([totals, on_path @ losses]),
        np.concatenate((problem.length, np.full(len(paths), -np.inf))),
        np.concatenate((problem.length, spare)),
    )


def _sums(problem: Problem) -> tuple[sparse.csr_array, sparse.csr_array]:
    """The matrices that add up each link's length, and its loss."""
    columns = np.arange(len(problem.price))
    return (
        sparse.csr_array((np.ones(len(columns)), columns, problem.offsets)),
        sparse.csr_array((problem.loss, columns, problem.offsets)),
    )


def _run(
    costs: Floats, floors: Floats, matrix: sparse.sparray, low: Floats, high: Floats
) -> Floats:
    columns = sparse.csc_array(matrix)
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("solver", "simplex")
    solver.passModel(
        *(
            len(costs),
            len(low),
            columns.nnz,
            highspy.MatrixFormat.kColwise,
            highspy.ObjSense.kMinimize,
            0.0,
        ),
        *(costs, floors, np.full(len(costs), np.inf), low, high),
        *(columns.indptr, columns.indices, columns.data, np.zeros(len(costs), np.int32)),
    )
    solver.run()
    return np.array(solver.getSolution().col_value)

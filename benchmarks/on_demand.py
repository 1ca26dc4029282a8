"""Random draws in `netopt check`, against the same draws through EPANET's toolkit.

Losses are Hazen-Williams, which both know. netopt's time is all of `simulate`, once compiled: the
median of five calls. EPANET's is only setting the demands that changed and solving, from the flows
of the draw before and at its default accuracy. Both are processor times.
"""

import random
import statistics
import tempfile
import time
import timeit
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from epanet import toolkit

from benchmarks.schemes import field_scheme
from netopt.formats.epanet.writer import write_inp
from netopt.network.losses import Losses
from netopt.network.project import Project
from netopt.operation.reliability import simulate
from netopt.operation.simulator import Simulator
from netopt.sizing.design import Design
from netopt.sizing.solver import solve

PIPES, RUNS = 1362, 10_000
_COMPARED_EVERY = 20


def through_epanet(design: Design) -> tuple[float, float]:
    """The seconds that EPANET takes, and the largest difference in head in the draws compared."""
    with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of negative pressures in the heaviest draws
        write_inp(Path(scratch, "design.inp"), design)
        model = toolkit.createproject()
        toolkit.open(model, f"{scratch}/design.inp", f"{scratch}/report.txt", "")
        toolkit.setoption(model, toolkit.ACCURACY, 0.001)
        toolkit.setreport(model, "MESSAGES NO")
        toolkit.openH(model)
        try:
            return _draws(model, Simulator(design))
        finally:
            toolkit.closeH(model)
            toolkit.close(model)
            toolkit.deleteproject(model)


def _draws(model: Any, simulator: Simulator) -> tuple[float, float]:
    nodes = np.array([toolkit.getnodeindex(model, node) for node in simulator.derived.index])
    before, seconds, worst = np.full(len(nodes), np.nan), 0.0, 0.0
    for states in simulator.random_states(RUNS, np.random.default_rng(0)):
        for draw, demands in enumerate(states.is_open.T * simulator.outlets.flow_lps):
            changed, before = demands != before, demands
            changes = list(zip(nodes[changed].tolist(), demands[changed].tolist(), strict=True))
            start = time.process_time()
            for node, demand in changes:
                toolkit.setnodevalue(model, node, toolkit.BASEDEMAND, demand)
            toolkit.initH(model, toolkit.NOSAVE)
            toolkit.runH(model)
            seconds += time.process_time() - start
            if draw % _COMPARED_EVERY == 0:
                heads = [toolkit.getnodevalue(model, n, toolkit.HEAD) for n in nodes.tolist()]
                worst = max(worst, float(np.abs(heads - states.heads_m[:, draw]).max()))
    return seconds, worst


def _with_unequal_hydrants(project: Project) -> Project:
    rng = random.Random(0)
    pipes = [replace(p, flow_lps=rng.uniform(8, 14) * p.is_hydrant) for p in project.pipes]
    return replace(project, pipes=pipes)


def main() -> None:
    project = field_scheme(PIPES)
    losses = Losses(formula="hazen-williams", c=130)
    project = replace(project, criteria=replace(project.criteria, losses=losses))
    print(f"| {RUNS:,} draws, {PIPES:,} pipes | netopt, s | EPANET, s | Ratio | Heads differ by |")
    print("|---|--:|--:|--:|--:|")
    cases = {"hydrants of 10 l/s": project, "no two alike": _with_unequal_hydrants(project)}
    for name, case in cases.items():
        design = solve(case)
        simulate(design, runs=1000)
        once = partial(simulate, design, runs=RUNS)
        ours = statistics.median(timeit.repeat(once, timer=time.process_time, number=1, repeat=5))
        theirs, worst = through_epanet(design)
        print(f"| {name} | {ours:.2f} | {theirs:.1f} | {theirs / ours:.0f} | {worst:.4f} m |")


if __name__ == "__main__":
    main()

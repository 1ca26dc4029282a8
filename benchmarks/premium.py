"""The premium for a reliability of 99 %: `solve --reliability` against raising Clément's U.

U is bisected to 0.01 for the least that reaches the target. It is judged by its estimate alone,
with no allowance for sampling error, which favours it.
"""

from dataclasses import replace

from benchmarks.schemes import field_scheme, random_scheme
from netopt.network.project import Project
from netopt.operation.reliability import simulate
from netopt.operation.reliable import solve_reliable
from netopt.sizing.design import Design
from netopt.sizing.solver import solve

TARGET = 0.99
RUNS = 200_000
_U_STEP, _U_SETTLED = 0.25, 0.01


def lowest_reliability(design: Design, runs: int = RUNS) -> float:
    return simulate(design, runs=runs, seed=1).worst_first[0].reliability or 0.0


def with_u(project: Project, u: float) -> Design:
    demand = replace(project.criteria.demand, quality=None, u=u)
    return solve(replace(project, criteria=replace(project.criteria, demand=demand)))


def raise_u(project: Project, target: float, runs: int = RUNS) -> Design:
    """The design at the least U that gives every hydrant the target."""

    def meets(u: float) -> bool:
        return lowest_reliability(with_u(project, u), runs) >= target

    low = high = project.criteria.demand.quantile
    while not meets(high):
        low, high = high, high + _U_STEP
    while high - low > _U_SETTLED:
        middle = (low + high) / 2
        low, high = (low, middle) if meets(middle) else (middle, high)
    return with_u(project, high)


def main() -> None:
    schemes = {
        "field, 223 pipes (`valley`)": field_scheme(223),
        "bushy tree, 500 pipes": random_scheme(500, "bushy"),
        "field, 1,362 pipes": field_scheme(1362),
    }
    print("| Scheme | Plain: worst hydrant | `--reliability`: premium | worst hydrant ", end="")
    print("| Raising U: premium | worst hydrant | U |\n|---|--:|--:|--:|--:|--:|--:|")
    for name, project in schemes.items():
        found, raised = solve_reliable(project, TARGET), raise_u(project, TARGET)
        cells = [name, f"{100 * lowest_reliability(found.plain):.1f} %"]
        for design in (found.design, raised):
            cells.append(f"{100 * (design.total_cost / found.plain.total_cost - 1):.2f} %")
            cells.append(f"{100 * lowest_reliability(design):.2f} %")
        print(f"| {' | '.join(cells)} | {raised.project.criteria.demand.quantile:.2f} |")


if __name__ == "__main__":
    main()

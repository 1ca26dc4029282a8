"""`netopt solve --json` as a whole process, and the searches under a rule on segments."""

import tempfile
from functools import partial
from pathlib import Path

from benchmarks.schemes import field_scheme, random_scheme, write_project
from benchmarks.timing import best_time, print_header, print_row, python_process
from netopt import Project, solve


def _solve(project: Project, *options: str) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        files = write_project(project, Path(folder))
        return python_process("-m", "netopt", "solve", *files, "--json", *options)


def main() -> None:
    solve(field_scheme(37), engine="labye")  # compiles the kernel, as a user's first run does
    imports, _ = python_process("-c", "import numpy, networkx, pulp, highspy")
    print_header("Pipes", "simplex, s", "labye, s", f"simplex / bare imports ({imports:.2f} s)")
    for pipes in (219, 1362, 2500, 5000):
        scheme = field_scheme(pipes) if pipes <= 1362 else random_scheme(pipes, "bushy")
        simplex, labye = (_solve(scheme, "--engine", name)[0] for name in ("simplex", "labye"))
        print_row(f"{pipes:,}", f"{simplex:.2f}", f"{labye:.2f}", f"{simplex / imports:.1f}")

    print_header("Shape", "13,620 pipes, s", "136,200 pipes, s", "Growth", "Peak, MB")
    for shape in ("bushy", "deep"):
        (small, _), (large, peak) = (_solve(random_scheme(n, shape)) for n in (13_620, 136_200))
        print_row(shape, f"{small:.2f}", f"{large:.2f}", f"{large / small:.1f}", f"{peak:,.0f}")
    seconds, peak = _solve(random_scheme(20_000, "chain"))
    print(f"\nA chain of 20,000 pipes: {seconds:.2f} s, {peak:,.0f} MB.")

    print_header("1,362 pipes", "Rule", "Seconds", "Extra cost, %", "Above its bound, %")
    schemes = {"field": field_scheme(1362)} | {s: random_scheme(1362, s) for s in ("bushy", "deep")}
    for name, scheme in schemes.items():
        for rule, search in (
            ("--no-split", partial(solve, scheme, split=False)),
            ("--min-segment 50", partial(solve, scheme, min_segment_m=50)),
        ):
            seconds, design = best_time(search)
            shares = ((design.extra_cost or 0), design.total_cost - design.lower_bound)
            print_row(
                name,
                f"`{rule}`",
                f"{seconds:.2f}",
                *(f"{100 * s / design.total_cost:z.3f}" for s in shares),
            )

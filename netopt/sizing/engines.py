"""The engines by name, each imported only when it is used."""

from collections.abc import Callable

from hydraulics.errors import InputError, suggestion
from netopt.sizing.problem import Problem, Solution

Engine = Callable[[Problem], Solution]

ENGINES = ("auto", "simplex", "labye")

# Loading the compiled kernel takes about as long as the simplex does on this many links.
LABYE_FROM_LINKS = 3000


def choose_engine(name: str, links: int) -> str:
    if name not in ENGINES:
        raise InputError(f"unknown engine '{name}'; {suggestion(name, ENGINES)}")
    if name == "auto":
        return "labye" if links >= LABYE_FROM_LINKS else "simplex"
    return name


def load_engine(name: str) -> Engine:
    if name == "labye":
        from netopt.sizing.labye import solve_labye

        return solve_labye
    from netopt.sizing.simplex import solve_simplex

    return solve_simplex

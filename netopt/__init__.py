"""Least-cost design of branched irrigation networks.

The names in `__all__` are the API; all else is internal. They load on first use, so that a
command pays only for what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hydraulics.errors import InputError
from netopt.version import __version__

if TYPE_CHECKING:
    from netopt.formats.gis.options import GisOptions
    from netopt.formats.layout.reader import read_site
    from netopt.formats.project.reader import read_criteria, read_project
    from netopt.formats.text import ReadOptions
    from netopt.layout.result import Layout
    from netopt.layout.search import choose_routes
    from netopt.network.built_in import built_in_catalogue
    from netopt.network.catalogue import Catalogue, Size
    from netopt.network.criteria import Criteria, Demand, Pressure, Source
    from netopt.network.losses import Losses
    from netopt.network.pipe import Pipe
    from netopt.network.project import Project
    from netopt.network.pump import Pump
    from netopt.operation.reliability import simulate
    from netopt.operation.reliable import UnmetTarget, solve_reliable
    from netopt.sizing.curve import CostCurve, cost_curve
    from netopt.sizing.design import Design
    from netopt.sizing.diagnosis import ImpossibleDesign
    from netopt.sizing.errors import SolverError
    from netopt.sizing.solver import solve

__all__ = [
    "Catalogue",
    "CostCurve",
    "Criteria",
    "Demand",
    "Design",
    "GisOptions",
    "ImpossibleDesign",
    "InputError",
    "Layout",
    "Losses",
    "Pipe",
    "Pressure",
    "Project",
    "Pump",
    "ReadOptions",
    "Size",
    "SolverError",
    "Source",
    "UnmetTarget",
    "__version__",
    "built_in_catalogue",
    "choose_routes",
    "cost_curve",
    "read_criteria",
    "read_project",
    "read_site",
    "simulate",
    "solve",
    "solve_reliable",
]

_HOMES = {
    "formats.gis.options": ("GisOptions",),
    "formats.layout.reader": ("read_site",),
    "formats.project.reader": ("read_criteria", "read_project"),
    "formats.text": ("ReadOptions",),
    "layout.result": ("Layout",),
    "layout.search": ("choose_routes",),
    "network.built_in": ("built_in_catalogue",),
    "network.catalogue": ("Catalogue", "Size"),
    "network.criteria": ("Criteria", "Demand", "Pressure", "Source"),
    "network.losses": ("Losses",),
    "network.pipe": ("Pipe",),
    "network.project": ("Project",),
    "network.pump": ("Pump",),
    "operation.reliability": ("simulate",),
    "operation.reliable": ("UnmetTarget", "solve_reliable"),
    "sizing.curve": ("CostCurve", "cost_curve"),
    "sizing.design": ("Design",),
    "sizing.diagnosis": ("ImpossibleDesign",),
    "sizing.errors": ("SolverError",),
    "sizing.solver": ("solve",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module 'netopt' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__

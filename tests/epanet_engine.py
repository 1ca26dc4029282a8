"""The real EPANET engine (owa-epanet), as an independent check."""

import tempfile
import warnings
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from epanet import toolkit


@dataclass(frozen=True)
class Results:
    """Values by ID, in the file's own units, and the warnings in the engine's report."""

    heads: dict[str, float]
    pressures: dict[str, float]
    demands: dict[str, float]
    flows: dict[str, float]
    warnings: list[str]


@contextmanager
def opened(path, report=None):
    """The toolkit's handle on an `.inp` file. A file that the engine rejects raises."""
    with tempfile.TemporaryDirectory() as scratch:
        project = toolkit.createproject()
        try:
            toolkit.open(project, str(path), str(report or Path(scratch, "report.txt")), "")
            yield project
        finally:
            toolkit.close(project)
            toolkit.deleteproject(project)


def run_epanet(path, demands=None):
    """Solve the first time step. With `demands` by node ID, all other junctions draw nothing."""
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report.txt")
        with opened(path, report) as project, warnings.catch_warnings():
            # The toolkit's warning has no text; the report's has.
            warnings.simplefilter("ignore")
            if demands is not None:
                _set_demands(project, demands)
            toolkit.openH(project)
            toolkit.initH(project, toolkit.NOSAVE)
            toolkit.runH(project)
            values = [
                node_values(project, toolkit.HEAD),
                node_values(project, toolkit.PRESSURE),
                node_values(project, toolkit.DEMAND),
                link_values(project, toolkit.FLOW),
            ]
            toolkit.closeH(project)
        lines = report.read_text("utf-8", errors="replace").splitlines()
    return Results(*values, [line.strip() for line in lines if "WARNING" in line])


def node_values(project, code):
    return {
        toolkit.getnodeid(project, index): toolkit.getnodevalue(project, index, code)
        for index in range(1, toolkit.getcount(project, toolkit.NODECOUNT) + 1)
    }


def link_values(project, code):
    return {
        toolkit.getlinkid(project, index): toolkit.getlinkvalue(project, index, code)
        for index in range(1, toolkit.getcount(project, toolkit.LINKCOUNT) + 1)
    }


def _set_demands(project, demands):
    for name, demand in (
        dict.fromkeys(node_values(project, toolkit.ELEVATION), 0) | demands
    ).items():
        index = toolkit.getnodeindex(project, name)
        if toolkit.getnodetype(project, index) == toolkit.JUNCTION:
            toolkit.setnodevalue(project, index, toolkit.BASEDEMAND, float(demand))

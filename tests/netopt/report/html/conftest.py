from dataclasses import replace

import pytest

import netopt
from netopt import Criteria, Demand, Pipe, Project, Source
from netopt.language import Language
from netopt.report.design.summary import design_report
from netopt.report.outputs import to_html
from tests.browser import chromium, watched_page


@pytest.fixture(scope="session")
def hill():
    """An invented scheme: a ridge, a reducer set to 150 + 20 m, and a pipe that is already laid."""
    ridge = ((400, 160.0), (600, 180.0))
    pipes = [
        Pipe("S", "A", length_m=1000, elevation_m=150, valve_m=20, profile=ridge, x=1000, y=0),
        Pipe("A", "B", length_m=500, elevation_m=130, flow_lps=30, x=1000, y=500),
        Pipe("A", "C", length_m=300, elevation_m=120, flow_lps=10, existing_mm=150, x=1300, y=0),
    ]
    criteria = Criteria(
        sources=[Source("S", head_m=200, elevation_m=195, x=0, y=0)],
        catalogue=netopt.built_in_catalogue("pe100"),
        demand=Demand(method="sum"),
    )
    return Project(pipes, criteria)


@pytest.fixture(scope="session")
def changed():
    """A project with one pipe's fields replaced."""

    def change(project, node, **fields):
        pipes = [replace(p, **fields) if p.to_node == node else p for p in project.pipes]
        return replace(project, pipes=pipes)

    return change


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def page(browser):
    with watched_page(browser) as fresh:
        yield fresh


@pytest.fixture
def show(page, tmp_path):
    """Open a report, or that of a project's design, from a file."""

    def open_report(report, language=Language.EN):
        if isinstance(report, Project):
            report = design_report(netopt.solve(report))
        path = tmp_path / "report.html"
        path.write_bytes(to_html(report, language).encode())
        page.goto(path.as_uri())
        return page

    return open_report

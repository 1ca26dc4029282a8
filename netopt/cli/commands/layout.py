"""`netopt layout`: choose the routes, and size them."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from netopt.cli.gis_options import Maps
from netopt.cli.options import Reading
from netopt.cli.sizing_options import Changes, GenFile
from netopt.layout.site import DEFAULT_REACH_M, DEFAULT_TIME_LIMIT_S
from netopt.report.design.files import DESIGN_FORMATS
from netopt.report.document import Report
from netopt.report.outputs import CHART_FORMATS, TABLE_FORMATS
from netopt.report.terminal import progress

FORMATS = (*TABLE_FORMATS, *CHART_FORMATS, *DESIGN_FORMATS)

_ROUTES = "Where pipes may run"
_SEARCH = "Search"


@dataclass(frozen=True)
class Routes:
    corridors: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="Roads, parcels or an .inp that pipes must follow. Without it they run straight.",
            rich_help_panel=_ROUTES,
        ),
    ] = None
    avoid: Annotated[
        Path | None,
        Option(metavar="FILE", help="Areas that no pipe may enter.", rich_help_panel=_ROUTES),
    ] = None
    reach: Annotated[
        float,
        Option(
            metavar="M",
            help="A hydrant or source this near a corridor is joined to it by a spur.",
            rich_help_panel=_ROUTES,
        ),
    ] = DEFAULT_REACH_M


@dataclass(frozen=True)
class Search:
    start: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="Your own route, as a network or drawn lines; the result is never dearer.",
            rich_help_panel=_SEARCH,
        ),
    ] = None
    time_limit: Annotated[
        float | None,
        Option(
            metavar="SECONDS",
            help=f"Search this long: {DEFAULT_TIME_LIMIT_S:g} s, unless --steps is given. "
            "Ctrl-C keeps the best so far.",
            rich_help_panel=_SEARCH,
        ),
    ] = None
    steps: Annotated[
        int | None,
        Option(
            metavar="N",
            help="Try this many changes of route. The same seed and steps repeat exactly.",
            rich_help_panel=_SEARCH,
        ),
    ] = None
    seed: Annotated[
        int, Option(metavar="N", help="Of the random numbers.", rich_help_panel=_SEARCH)
    ] = 0


def run(
    hydrants: Annotated[
        Path,
        Argument(
            help="A table (name, x, y, elevation, area, flow), a layer of points, or an EPANET "
            ".inp with the sources and corridors too."
        ),
    ],
    gen: GenFile,
    routes: Routes,
    search: Search,
    changes: Changes,
    maps: Maps,
    reading: Reading,
) -> Report:
    """Choose the routes to a set of hydrants, and size them at least cost."""
    from netopt.formats.layout.reader import read_site
    from netopt.layout.result import NoRoute
    from netopt.layout.search import choose_routes
    from netopt.report.layout.summary import layout_report, no_route_report

    site = read_site(
        hydrants,
        gen,
        corridors=routes.corridors,
        avoid=routes.avoid,
        start=search.start,
        reach_m=routes.reach,
        options=reading.options(),
        gis=maps.options(),
    )
    site = replace(site, criteria=changes.criteria(site.criteria))
    with progress("Choosing routes", 1) as advance:
        advance(0, "preparing; the first run ever also compiles")
        try:
            layout = choose_routes(
                site,
                seed=search.seed,
                steps=search.steps,
                time_limit_s=search.time_limit,
                watch=lambda spent, cost: advance(spent, _status(cost)),
            )
        except NoRoute as failure:
            return no_route_report(failure)
    return layout_report(layout)


def _status(cost: float) -> str:
    return f"best {cost:,.0f}; Ctrl-C keeps it" if math.isfinite(cost) else "no design yet"

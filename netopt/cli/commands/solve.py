"""`netopt solve`: size a network."""

from netopt.cli.air_study import AirStudy
from netopt.cli.curve_options import CurveOptions
from netopt.cli.network_input import NetworkInput
from netopt.cli.reliability_options import ReliabilityOptions
from netopt.cli.sizing_options import Changes, GenFile, Sizing
from netopt.cli.surge_options import SurgeOptions
from netopt.report.design.files import DESIGN_FORMATS
from netopt.report.design.impossible import impossible_report
from netopt.report.design.network_map import design_map
from netopt.report.design.summary import Addition, design_report
from netopt.report.document import Report
from netopt.report.outputs import CHART_FORMATS, TABLE_FORMATS
from netopt.sizing.diagnosis import ImpossibleDesign

FORMATS = (*TABLE_FORMATS, *CHART_FORMATS, *DESIGN_FORMATS)


def run(
    network: NetworkInput,
    gen: GenFile,
    changes: Changes,
    sizing: Sizing,
    reliability: ReliabilityOptions,
    curves: CurveOptions,
    surge: SurgeOptions,
    air: AirStudy,
) -> Report:
    """Size a branched network's pipes at least cost."""
    project = changes.project(network.project(gen))
    air_additions = air.prepared(network.reading.options())
    try:
        sized = reliability.solve(project, sizing)
    except ImpossibleDesign as impossible:
        return impossible_report(impossible.diagnosis)
    if isinstance(sized, Report):
        return sized
    design = sized.design
    studies = [*air_additions(design), *curves.additions(sized.priced), *surge.additions(design)]
    plan = Addition(charts=[design_map(design)])
    # The first chart takes an image's own name: one that was asked for, or else the map.
    asked = curves.curve or curves.curve_range or air.long_section
    ordered = [*studies, plan] if asked else [plan, *studies]
    return design_report(design, [*sized.additions, *ordered])

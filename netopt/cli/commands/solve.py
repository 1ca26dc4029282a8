"""`netopt solve`: size a network."""

from netopt.cli.air_study import AirStudy
from netopt.cli.curve_options import CurveOptions
from netopt.cli.network_input import NetworkInput
from netopt.cli.sizing_options import Changes, GenFile, Sizing
from netopt.report.design import design_report
from netopt.report.design_files import DESIGN_FORMATS
from netopt.report.document import Report
from netopt.report.impossible import impossible_report
from netopt.report.outputs import CHART_FORMATS, TABLE_FORMATS
from netopt.sizing.diagnosis import ImpossibleDesign

FORMATS = (*TABLE_FORMATS, *CHART_FORMATS, *DESIGN_FORMATS)


def run(
    network: NetworkInput,
    gen: GenFile,
    changes: Changes,
    sizing: Sizing,
    curves: CurveOptions,
    air: AirStudy,
) -> Report:
    """Size a branched network's pipes at least cost."""
    project = changes.project(network.project(gen))
    air_additions = air.prepared(network.reading.options())
    try:
        design = sizing.solve(project)
    except ImpossibleDesign as impossible:
        return impossible_report(impossible.diagnosis)
    additions = [*air_additions(design), *curves.additions(design)]
    return design_report(design, additions)

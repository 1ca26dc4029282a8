"""`netopt outfall`: check a marine outfall."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from netopt.cli.options import Reading
from netopt.report.document import Report
from netopt.report.outputs import CHART_FORMATS, TABLE_FORMATS

FORMATS = (*TABLE_FORMATS, *CHART_FORMATS, ".toml")


def run(
    case: Annotated[Path, Argument(help="The case file. See: netopt example outfall-tapered")],
    *,
    record: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="An earthquake: PEER AT2, ESM or AFAD ASCII, or columns of time and acceleration.",
        ),
    ] = None,
    propose_diffuser: Annotated[
        bool,
        Option(
            "--propose-diffuser",
            help="Choose the port count, port sizes and pipe steps, and check those.",
        ),
    ] = False,
    propose_ballast: Annotated[
        bool,
        Option("--propose-ballast", help="Check with the proposed ballast in place of the case's."),
    ] = False,
    reading: Reading,
) -> Report:
    """Check a marine outfall: hydraulics, stability and dynamics.

    --out FILE.toml saves the case as it was checked, with whatever was proposed.
    """
    from netopt.formats.outfall.inputs import read_inputs
    from netopt.report.outfall import outfall_report
    from outfall import analyse, with_ballast, with_new_diffuser

    design, shaking, warnings = read_inputs(case, record, reading.options())
    redesigned = with_new_diffuser(design) if propose_diffuser else None
    design = redesigned or design
    if propose_ballast:
        design = with_ballast(design)
    return outfall_report(
        analyse(design, record=shaking),
        warnings,
        diffuser_found=redesigned is not None if propose_diffuser else None,
        ballast_proposed=propose_ballast,
    )

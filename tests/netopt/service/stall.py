"""A command that misbehaves on request. Workers import this module, so it is kept light."""

import os
import tempfile
import time
from pathlib import Path

from netopt.report.document import Report
from netopt.service.commands import Command, Parameter


def _stall(values):
    """Write our process and a temporary folder to `marker`, and work for as long as it exists."""
    if values.get("fail"):
        raise ZeroDivisionError(f"at {Path('a.data').resolve()}")
    if "marker" in values:
        marker = Path(values["marker"])
        marker.with_suffix(".new").write_text(f"{os.getpid()} {tempfile.mkdtemp()}")
        marker.with_suffix(".new").replace(marker)
        while marker.exists():
            time.sleep(0.02)
    return Report(title="", verdict="", data=lambda: {"pid": os.getpid()})


STALL = Command(
    name="stall",
    help="",
    formats=(".json",),
    parameters=(
        Parameter(name="marker", keyword="marker", type=str),
        Parameter(name="fail", keyword="fail", type=bool),
    ),
    run=_stall,
)

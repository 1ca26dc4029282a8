"""A report as the page receives it: first to be shown, then as each file to download.

All come from one run, since a search that stops on time would not give the same design twice.
"""

import base64
from collections.abc import Iterator
from typing import Any

from hydraulics.errors import InputError
from netopt.formats.files import recorded_inputs
from netopt.language import say
from netopt.report.document import Report
from netopt.report.html.study import study_of
from netopt.report.outputs import TABLE_FORMATS, to_html
from netopt.service.jobs import Job, written

Message = dict[str, Any]

# In the order in which they are made and shown. The page saves the report itself as it has it.
_DOWNLOADS = (".xlsx", ".gpkg", ".dxf", ".inp", ".data", ".toml", ".csv", ".json")


def view(job: Job, report: Report) -> Iterator[Message]:
    formats = [
        extension
        for extension in _DOWNLOADS
        if extension in job.command.formats
        and extension not in report.withheld
        and (extension in report.writers or extension in TABLE_FORMATS)
    ]
    read = {path.name for path in recorded_inputs()}
    yield {
        "html": to_html(report, job.language),
        "stem": job.stem,
        "verdict": say(report.verdict, job.language),
        "formats": formats,
        "unread": [name for name in job.uploads if name not in read],
        **_network(report),
    }
    for extension in formats:
        yield {"format": extension, **_download(job, report, extension)}


def _network(report: Report) -> Message:
    """Its cost, and the values that the page offers to change."""
    study = study_of(report.subject)
    if study is None:
        return {"network": None}
    criteria = study.project.criteria
    network = {
        "cost": study.design.total_cost if study.design else None,
        "sources": [{"node": s.node, "head_m": s.head_m} for s in criteria.sources],
        "hydrant_pressure_m": criteria.pressure.hydrant_m,
    }
    return {"network": network}


def _download(job: Job, report: Report, extension: str) -> Message:
    """The file, or why this result cannot be written so."""
    try:
        file = written(job, report, extension)
    except InputError as error:
        return {"error": "\n".join(job.problem(fault).message for fault in error.faults)}
    if file is None:
        return {"error": "there is nothing to put in it"}
    return {"name": file.file_name, "base64": base64.b64encode(file.content).decode()}

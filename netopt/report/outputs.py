"""A report as JSON, as a page, or as the file that an extension asks for."""

import json
import math
from pathlib import Path
from typing import Any

from netopt.formats.files import recorded_inputs, write_whole
from netopt.formats.sheets import write_csv, write_xlsx
from netopt.language import Language
from netopt.report.document import Report, Writer

TABLE_FORMATS = (".html", ".csv", ".xlsx", ".json")
CHART_FORMATS = (".png", ".svg", ".pdf")


def to_json(report: Report) -> str:
    """Strict JSON in ASCII, which every console and code page carries; NaN becomes null."""
    data = report.data() | {"warnings": list(report.warnings)}
    try:
        return json.dumps(data, allow_nan=False)
    except ValueError:
        return json.dumps(_finite(data), allow_nan=False)


def to_html(report: Report, language: Language) -> str:
    """One self-contained page. Call it inside `recording_inputs`, for it to list the inputs."""
    from netopt.report.html.page import render_page

    return render_page(report, language, recorded_inputs())


def write_report(report: Report, path: Path, language: Language) -> list[Path]:
    """Write the file and any companions; none if this report has nothing in that format."""
    writer = _writer(report, path.suffix.lower())
    return write_whole(path, lambda scratch: writer(scratch, language)) if writer else []


def _writer(report: Report, extension: str) -> Writer | None:
    if extension in report.withheld:
        return None
    if extension in report.writers:
        return report.writers[extension]
    if extension in CHART_FORMATS and report.charts:
        from netopt.report.charts import write_charts

        return lambda path, language: write_charts(path, report.charts, language)
    standard: dict[str, Writer] = {
        ".html": lambda path, language: path.write_bytes(to_html(report, language).encode()),
        ".json": lambda path, _: path.write_text(to_json(report) + "\n", encoding="ascii"),
        ".csv": lambda path, language: write_csv(path, report.file_sheets()[0], language),
        ".xlsx": lambda path, language: write_xlsx(path, report.file_sheets(), language),
    }
    return standard.get(extension)


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value

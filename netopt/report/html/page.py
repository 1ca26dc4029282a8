"""Fills the templates, and inlines the style and script that the page's policy then admits."""

import base64
import hashlib
from collections.abc import Sequence
from datetime import date
from functools import cache
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from netopt.formats.files import checksum
from netopt.language import Language, Text
from netopt.report.document import Report
from netopt.report.html.network import MOST_PIPES, network_view
from netopt.report.html.pictures import MOST_CHARTS, picture_of
from netopt.report.html.study import study_of
from netopt.report.html.tables import tables_of
from netopt.report.html.wording import Wording
from netopt.version import __version__

_STYLES = ("theme.css", "page.css", "network.css", "print.css")
_SCRIPTS = (
    "numbers.js",
    "tables.js",
    "svg.js",
    "viewport.js",
    "map.js",
    "section.js",
    "network.js",
    "page.js",
)
_COST = "Total cost"
_STILL_MAP = "map"


def render_page(report: Report, language: Language, inputs: Sequence[Path] = ()) -> str:
    words = Wording(language, inputs)
    study = study_of(report.subject)
    too_large = study is not None and len(study.project.pipes) > MOST_PIPES
    network = network_view(study, words) if study and not too_large else None
    charts = [chart for chart in report.charts if not (network and chart.key == _STILL_MAP)]
    template = _templates().get_template("page.html")
    return template.render(
        report=report,
        language=language,
        show=words.show,
        say=words.phrase,
        cost=next((fact for fact in report.facts if fact.label == _COST), None),
        warnings=[warning for warning in report.warnings if warning not in report.notes],
        network=network,
        too_large=too_large,
        most_pipes=MOST_PIPES,
        pictures=[picture_of(chart, words) for chart in charts[:MOST_CHARTS]],
        charts_left_out=len(charts[MOST_CHARTS:]),
        tables=tables_of(report.sheets, words),
        inputs={words.show(name): _fingerprint(path) for path, name in words.names.items()},
        version=__version__,
        today=date.today(),
        policy=content_policy(),
        style=_joined(_STYLES),
        script=_joined(_SCRIPTS),
    )


def content_policy() -> str:
    """The Content-Security-Policy of every page: its own style, script and images, and no more."""
    return (
        f"default-src 'none'; style-src {_digest(_joined(_STYLES))}; "
        f"script-src {_digest(_joined(_SCRIPTS))}; img-src data:; "
        "base-uri 'none'; form-action 'none'"
    )


def _fingerprint(path: Path) -> tuple[int | None, str]:
    """A file's size and SHA-256."""
    if not path.is_file():
        return None, Text("could not be read again", "yeniden okunamadı")
    return path.stat().st_size, checksum(path)


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment


@cache
def _joined(names: tuple[str, ...]) -> str:
    folder = files(__package__) / "static"
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)


def _digest(source: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"

"""Drawing a report's charts, without pyplot and its global state."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import matplotlib
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from netopt.language import Language, say
from netopt.report.document import Chart


@contextmanager
def drawn(chart: Chart, language: Language) -> Iterator[Figure]:
    """The chart's figure. Save it inside the block, where the house style holds."""
    with matplotlib.rc_context(
        {
            "text.parse_math": False,  # a user's name may hold dollar signs
            "axes.formatter.useoffset": False,
            "axes.formatter.limits": (-5, 12),
            "axes.grid": True,
            "axes.axisbelow": True,
            "grid.color": "0.9",
            "font.size": 9,
            "savefig.dpi": 130,
        }
    ):
        figure = Figure(figsize=chart.inches, layout="constrained")
        figure.suptitle(say(chart.title, language), fontweight="bold")
        chart.draw(figure, language)
        yield figure


def write_charts(path: Path, charts: Sequence[Chart], language: Language) -> None:
    """A PDF has a page a chart. As images, the first takes `path` and the rest NAME-key."""
    if path.suffix.lower() == ".pdf":
        with PdfPages(path) as pages:
            for chart in charts:
                with drawn(chart, language) as figure:
                    figure.savefig(pages, format="pdf")
        return
    for index, chart in enumerate(charts):
        with drawn(chart, language) as figure:
            figure.savefig(path.with_stem(f"{path.stem}-{chart.key}") if index else path)

"""A report's charts as images inside the page."""

import base64
import io
from dataclasses import dataclass

from netopt.report.document import Chart
from netopt.report.html.wording import Wording

MOST_CHARTS = 24

_LARGEST_DRAWING_BYTES = 2**20
_PIXELS_AN_INCH = 96


@dataclass(frozen=True)
class Picture:
    title: str
    address: str
    width: int
    height: int


def picture_of(chart: Chart, words: Wording) -> Picture:
    """A drawing, which prints sharp, or pixels where a drawing would be slow to show."""
    import matplotlib

    from netopt.report.charts import drawn

    image, kind = io.BytesIO(), "svg+xml"
    with drawn(chart, words.language) as figure, matplotlib.rc_context({"svg.hashsalt": "netopt"}):
        figure.savefig(image, format="svg", metadata={"Date": None})
        if image.tell() > _LARGEST_DRAWING_BYTES:
            image, kind = io.BytesIO(), "png"
            figure.savefig(image, format="png", dpi=2 * _PIXELS_AN_INCH)
        width, height = (round(inches * _PIXELS_AN_INCH) for inches in figure.get_size_inches())
    address = f"data:image/{kind};base64,{base64.b64encode(image.getvalue()).decode()}"
    return Picture(words.show(chart.title), address, width, height)

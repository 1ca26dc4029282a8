"""How the time to import a map grows with its lines."""

import tempfile
import time
from pathlib import Path

from benchmarks.drawings import draw_untidily
from benchmarks.schemes import field_scheme
from netopt import read_project
from netopt.formats.gis.options import GisOptions

_SIZES = (5_000, 50_000)
_REPEATS = 3


def import_seconds(lines: int, folder: Path) -> float:
    """The best time to read an untidy scheme of that many pipes, from shapefiles in degrees."""
    scheme = field_scheme(lines)
    pipes, points = folder / f"pipes{lines}.shp", folder / f"points{lines}.shp"
    for frame, path in zip(draw_untidily(scheme, whole_lines=False), (pipes, points), strict=True):
        frame.to_crs(4326).to_file(path)
    times = []
    for _ in range(_REPEATS):
        start = time.process_time()
        project = read_project(pipes, scheme.criteria, gis=GisOptions(points=points))
        times.append(time.process_time() - start)
        if len(project.pipes) != lines:
            raise RuntimeError(f"read {len(project.pipes)} pipes of {lines}")
    return min(times)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        times = [import_seconds(lines, Path(folder)) for lines in _SIZES]
    print("| Lines | Import, CPU s | Against the first |\n|---:|---:|---:|")
    for lines, seconds in zip(_SIZES, times, strict=True):
        print(f"| {lines:,} | {seconds:.2f} | {seconds / times[0]:.1f} |")


if __name__ == "__main__":
    main()

"""What the study's pictures share. A collector has the colour that `mxsim report` gives it."""

from io import BytesIO
from pathlib import Path
from typing import Any, Sequence

from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter
from PIL import Image

from ..support.command import Failure

MOST_BYTES = 150_000

# matplotlib's name for each marker that a collector may have.
MARKERS = {
    "circle": "o",
    "square": "s",
    "triangle": "^",
    "diamond": "D",
    "x": "X",
    "plus": "P",
    "star": "*",
    "line": "_",
}

rcParams.update({"font.size": 9, "axes.titlesize": 10, "axes.spines.top": False, "axes.spines.right": False})


def panels(rows: int, columns: int, height_inches: float, **sharing: Any) -> tuple[Any, list[Any]]:
    figure = Figure(figsize=(9, height_inches), dpi=110, layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)


def label_plainly(axis: Any, ticks: Sequence[float] = ()) -> None:
    """For a logarithmic axis, which would show powers of ten."""
    if ticks:
        axis.set_ticks(ticks)
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axis.set_minor_formatter(NullFormatter())


def save(figure: Any, file: Path) -> None:
    """With a palette, which makes the file about a third of the size."""
    drawn = BytesIO()
    figure.savefig(drawn, format="png")
    Image.open(drawn).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(file, optimize=True)
    if file.stat().st_size > MOST_BYTES:
        raise Failure(f"{file} has over {MOST_BYTES:,} bytes")

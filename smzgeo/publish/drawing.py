"""Figures without pyplot, whose global state and windows are not safe inside QGIS."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

BLUE, ORANGE, GREEN, GREY = "#0072b2", "#d55e00", "#009e73", "#777777"  # Okabe and Ito's, safe for colour blindness


def literal(text: object, most: int = 200) -> str:
    """A user's text for a label: matplotlib would read what stands between dollar signs as a formula."""
    plain = re.sub(r"[\x00-\x1f]", " ", str(text))
    return (plain if len(plain) <= most else plain[: most - 1] + "…").replace("$", r"\$")


@contextmanager
def figure(width: float, height: float, tight: bool = True) -> Iterator[Any]:
    import matplotlib
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    settings: Any = {"font.family": "DejaVu Sans", "font.size": 9, "pdf.fonttype": 42, "text.usetex": False}
    with matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a missing glyph would otherwise be reported on stderr
        made = Figure((width, height), constrained_layout=tight)
        FigureCanvasAgg(made)
        yield made


def tidy(axes: Any, x: str, y: str, title: str = "") -> None:
    axes.set(xlabel=x, ylabel=y)
    axes.set_title(title, fontsize=10, loc="left")
    axes.grid(color="#e4e4e4", linewidth=0.6)
    axes.set_axisbelow(True)
    for side in ("top", "right"):
        axes.spines[side].set_visible(False)


def save(drawn: Any, path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    drawn.savefig(path, dpi=130)

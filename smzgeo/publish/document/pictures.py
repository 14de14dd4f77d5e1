"""A plot as a picture for the page."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WIDTH_INCHES = 6.7  # the text's width
_DOTS_PER_INCH = 170


def png(drawn: Figure) -> bytes:
    from PIL import Image

    drawn.set_dpi(_DOTS_PER_INCH)
    drawn.canvas.draw()
    pixels = Image.fromarray(np.asarray(drawn.canvas.buffer_rgba())).convert("RGB")  # type: ignore[attr-defined]
    file = io.BytesIO()
    pixels.save(file, "PNG", compress_level=1)  # the document is packed again as a whole
    return file.getvalue()

"""Sizes past which input is refused at once, instead of exhausting the machine."""

from .errors import InputError
from .language import Text

FILE_BYTES = 1_000_000_000  # a table on disk, or a workbook once unpacked
AGS_BYTES = 200_000_000
GEF_BYTES = 20_000_000  # one sounding
PACKING_RATIO = 200  # real workbooks pack 5 to 30 times
ROWS = 5_000_000
COLUMNS = 16_384
TABLE_CELLS = 60_000_000
CELL_CHARACTERS = 100_000
BOREHOLES = 250_000
LAYERS = 10_000  # in one borehole
GRID_CELLS = 1_000_000_000
MOTION_BYTES = 50_000_000
MOTION_SAMPLES = 500_000
SUBLAYER_SAMPLES = 50_000_000  # one column under one record

# What is counted. In translation these follow a large number, which their context says.
OF_BYTES = Text("bytes", context="counted")
OF_ROWS = Text("rows", context="counted")
OF_COLUMNS = Text("columns", context="counted")
OF_CELLS = Text("cells", context="counted")
OF_BOREHOLES = Text("boreholes", context="counted")
OF_SAMPLES = Text("samples", context="counted")


def require(count: float, limit: int, what: Text, where: object) -> None:
    """Refuse more than `limit` of `what` in the file, sheet or borehole that `where` names."""
    if count > limit:
        message = Text("{where}: too large: more than the limit of {limit:,} {what}. Split it into parts.")
        raise InputError(message.format(where=where, limit=limit, what=what))

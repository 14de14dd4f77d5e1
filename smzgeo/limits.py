"""Sizes past which input is refused at once, instead of exhausting the machine."""

from .errors import InputError

FILE_BYTES = 1_000_000_000  # a table on disk, or a workbook once unpacked
PACKING_RATIO = 200  # real workbooks pack 5 to 30 times
ROWS = 5_000_000
TABLE_CELLS = 60_000_000
CELL_CHARACTERS = 100_000
BOREHOLES = 250_000
LAYERS = 10_000  # in one borehole
GRID_CELLS = 1_000_000_000
MOTION_BYTES = 50_000_000
MOTION_SAMPLES = 500_000
SUBLAYER_SAMPLES = 50_000_000  # one column under one record


def require(count: float, limit: int, what: str, where: object) -> None:
    if count > limit:
        raise InputError(f"{where}: too large: more than the limit of {limit:,} {what}. Split it into parts.")

"""What a run found, as numbers, rows and sentences in its language. Every file for people words it from here."""

from .run import Findings
from .table import Table
from .words import map_title, number, unit_suffix

__all__ = ["Findings", "Table", "map_title", "number", "unit_suffix"]

"""Inputs as people save them, each with its right result.

A case writes its files into the working directory and returns the keywords of `points`. The Python back end is
held to the result stated here, and QGIS to the Python back end's.
"""

from . import forms, hazards, refusals
from .builders import CASES, GK, HEADER, WEST, rows, workbook

__all__ = ["CASES", "GK", "HEADER", "WEST", "forms", "hazards", "keywords_of", "refusals", "rows", "workbook"]


def keywords_of(name):
    given = {"osr": 8, **CASES[name][0]()}
    return {key: value for key, value in given.items() if value is not None}

"""Inputs as people save them, each with its right result.

A case writes its files into the working directory and returns the keywords of `points`. The Python back end is
held to the result stated here, and QGIS to the Python back end's. Every module in this folder adds its cases.
"""

import importlib
import pkgutil

from .builders import CASES, GK, HEADER, WEST, rows, workbook

__all__ = ["CASES", "GK", "HEADER", "WEST", "keywords_of", "rows", "workbook"]

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")


def keywords_of(name):
    given = {"osr": 8, **CASES[name][0]()}
    return {key: value for key, value in given.items() if value is not None}

"""The commands as Python functions. Keywords are the flags, with underscores: `--osr-a` is `osr_a`."""

from __future__ import annotations

from contextlib import closing
from typing import Any

from . import commands
from .commands.results import Result
from .console import Console


def run(command: str, **given: Any) -> Result:
    from .gis import PythonBackend

    with closing(Console(given.get("lang") or "en", bool(given.get("quiet")))) as console:
        return commands.run(command, given, PythonBackend(), console)


def microzonate(boreholes: Any, **options: Any) -> Result:
    """Make the maps, as `smzgeo map` does: `microzonate("wells.xlsx", crs=28423, osr=8, out="result")`.

    Boreholes, layers, soils, zone polygons and the boundary may be paths or (Geo)DataFrames.
    Raises `InputError` for anything the caller can mend, and then writes nothing.
    """
    return run("map", boreholes=boreholes, **options)


def points(boreholes: Any, **options: Any) -> Result:
    """The per-borehole values, in `Result.table`; also written to `out` if that is given."""
    return run("points", boreholes=boreholes, **options)


def check(boreholes: Any, **options: Any) -> Result:
    """How the boreholes were understood, in `Result.summary`, and their problems, in `record["problems"]`."""
    return run("check", boreholes=boreholes, **options)


def spectrum(result: Any, at: tuple[float, float], **options: Any) -> Result:
    """The design spectrum at a place in the folder of a finished map, beside the NEHRP and SP 14 ones."""
    return run("spectrum", result=result, at=at, **options)


def site_response(boreholes: Any, **options: Any) -> Result:
    """Every borehole's response to the accelerograms in `motion`, as `smzgeo response` gives it."""
    return run("response", boreholes=boreholes, **options)


def demo(out: Any = None, **options: Any) -> Result:
    """Map the bundled synthetic town."""
    return run("demo", out=out, **options)


def template(out: Any, **options: Any) -> Result:
    """Write the blank workbook."""
    return run("template", out=out, **options)

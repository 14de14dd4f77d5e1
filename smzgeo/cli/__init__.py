"""The smzgeo command. Exit status: 0 done, 2 the user's input, 1 our fault."""

from __future__ import annotations

import argparse
import io
import os
import platform
import signal
import sys
import threading
import traceback
from collections.abc import Sequence

from ..errors import InputError
from ..version import __version__
from . import batch, single

_LIBRARIES = ("numpy", "scipy", "matplotlib", "geopandas", "pyogrio", "shapely", "rasterio", "pyproj")


def versions() -> str:
    from importlib.metadata import version

    listed = ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)
    return f"smzgeo {__version__}, Python {platform.python_version()}, {platform.platform()}\n{listed}"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "smzgeo", description="Seismic microzonation maps from boreholes and regional hazard."
    )
    parser.add_argument("--version", action="version", version=f"smzgeo {__version__}")
    parser.add_argument("--versions", action="store_true", help="show the libraries' versions too, for a bug report")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    single.add(commands)
    batch.add(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page has no ΔI
    parser = _parser()
    given = vars(parser.parse_args(arguments))
    if given.pop("versions"):
        print(versions())
        return 0
    if "handler" not in given:
        parser.print_help()
        return 2
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that unfinished files are cleared away
    try:
        return int(given.pop("handler")(**given))
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Stopped. Any earlier result is as it was.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception:
        print(
            f"{traceback.format_exc()}\nThis is a fault in smzgeo. Please report it, with:\n{versions()}",
            file=sys.stderr,
        )
        return 1

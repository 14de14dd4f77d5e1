"""The smzgeo command. Exit status: 0 done, 2 the user's input, 1 our fault."""

from __future__ import annotations

import gc
import io
import os
import platform
import signal
import sys
import threading
import traceback
from collections.abc import Sequence

from ..errors import InputError
from ..language import LANGUAGES, say, speaking
from ..options.commands import COMMANDS
from ..options.naming import Flags
from ..version import __version__
from . import batch, single
from .parser import Parser, language_of

_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # imports and large tables make many objects, and little garbage
_LIBRARIES = ("numpy", "scipy", "matplotlib", "geopandas", "pyogrio", "shapely", "rasterio", "pyproj")


def versions() -> str:
    from importlib.metadata import version

    listed = ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)
    return f"smzgeo {__version__}, Python {platform.python_version()}, {platform.platform()}\n{listed}"


def _parser(arguments: Sequence[str]) -> Parser:
    description = say("Seismic microzonation maps from boreholes and regional hazard.")
    parser = Parser("smzgeo", description=description, allow_abbrev=True)
    parser.add_argument("--version", action="version", version=f"smzgeo {__version__}", help=say("Show the version."))
    parser.add_argument(
        "--versions", action="store_true", help=say("Show the libraries' versions too, for a bug report.")
    )
    parser.add_argument("--lang", choices=LANGUAGES, dest="first_lang", help=say("Language of the help and results."))
    commands = parser.add_subparsers(title=say("commands"), metavar="COMMAND")
    single.add(commands, next((word for word in arguments if word in COMMANDS), None))
    batch.add(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page has no ΔI
    arguments = sys.argv[1:] if arguments is None else arguments
    with speaking(language_of(arguments), Flags()):
        return _main(arguments)


def program() -> int:
    """`main` as the whole of a process, which may therefore be tuned for it."""
    if "batch" not in sys.argv:
        # pyogrio imports these if it can, which takes half a second. No command is ever handed a data frame.
        sys.modules.update(dict.fromkeys(["pandas", "geopandas"]))  # type: ignore[arg-type]
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        return main()
    finally:
        gc.freeze()  # or Python would sweep every object as it exits


def _main(arguments: Sequence[str]) -> int:
    parser = _parser(arguments)
    given = vars(parser.parse_args(arguments))
    first_lang = given.pop("first_lang")
    if "lang" in given:
        given["lang"] = given["lang"] or first_lang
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
        print(say("error: {message}", message=error), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(say("Stopped. Any earlier result is as it was."), file=sys.stderr)
        return 130
    except BrokenPipeError:  # as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception:
        apology = say("This is a fault in smzgeo. Please report it, with:")
        print(traceback.format_exc(), apology, versions(), sep="\n", file=sys.stderr)
        return 1

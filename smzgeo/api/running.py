"""Running a command on the Python back end, with its progress on the terminal."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from contextlib import closing
from typing import Any, TypeVar, cast

from .. import commands
from ..commands.results import Result
from ..console import Console
from ..language import Naming, speaking
from ..options.arguments import require_known
from ..options.naming import Keywords

Function = TypeVar("Function", bound=Callable[..., Result])


def run(command: str, given: Mapping[str, Any], naming: Naming | None = None) -> Result:
    from ..gis import PythonBackend

    with speaking(naming=naming or Keywords()), closing(Console(bool(given.get("quiet")))) as console:
        return commands.run(command, given, PythonBackend(), console)


def checking_keywords(command: str) -> Callable[[Function], Function]:
    """A misspelt keyword is the user's input like any other: it gets an InputError and a suggestion."""

    def decorate(function: Function) -> Function:
        @functools.wraps(function)
        def checked(*arguments: Any, **keywords: Any) -> Result:
            with speaking(str(keywords.get("lang") or "en")):
                require_known(command, keywords)
            return function(*arguments, **keywords)

        return cast(Function, checked)

    return decorate

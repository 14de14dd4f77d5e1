"""Each command from start to finish, as a short list of steps, on whichever back end it is given."""

from __future__ import annotations

import importlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..feedback import Feedback
from ..geo.backend import Backend
from ..language import LANGUAGES, speaking
from ..options.arguments import parse
from .results import Result


def run(
    command: str, given: Mapping[str, Any], backend: Backend, feedback: Feedback, stamp: Mapping[str, Any] | None = None
) -> Result:
    """The one way in, for Python, the command line, batches and QGIS. The numerical libraries load only now.

    Options are named in messages as the caller has set with `speaking`. `stamp` is added to run.json.
    """
    with speaking(given["lang"] if given.get("lang") in LANGUAGES else "en"):
        options = parse(command, given)
        import numpy as np

        from ..geo.sources import Sources

        # NaN is how missing values travel; numpy would remark on them on stderr, which QGIS may not have.
        with Sources(backend, feedback, stamp) as sources, np.errstate(invalid="ignore"):
            result = importlib.import_module(f".{command}", __name__).run(options, sources)
    # Unbreakable spaces are for pages, and not every console has them.
    return replace(result, summary=result.summary.replace("\xa0", " "))

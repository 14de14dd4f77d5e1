"""The blank workbook."""

from __future__ import annotations

from pathlib import Path

from ..geo.sources import Sources
from ..options.commands import COMMANDS
from ..options.declared import Options
from ..store.record import new_record
from ..store.staging import require_free, staged_file
from ..survey.template import write_template
from .results import Result


def run(options: Options, sources: Sources) -> Result:
    out = Path(str(options.out))
    require_free(out, options.overwrite, COMMANDS["template"].formats)
    with staged_file(out) as path:
        write_template(path, options.lang)
    return Result(out, {out.name: out}, {}, new_record("template", options, sources, {}), "")

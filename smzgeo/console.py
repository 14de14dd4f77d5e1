"""Progress and warnings on a terminal. The QGIS plugin never loads this."""

from __future__ import annotations

import sys
from typing import Any

from .feedback import Feedback
from .language import Text, say


class Console(Feedback):
    """A progress bar on a terminal; a line for each step in a log."""

    def __init__(self, quiet: bool) -> None:
        super().__init__()
        self._quiet = quiet or sys.stderr is None
        self._bar: Any = None
        self._shown = ""

    def show_warning(self, text: Text) -> None:
        if not self._quiet:
            line = say("warning: {message}", message=text)
            if self._bar:
                self._bar.write(line, file=sys.stderr)
            else:
                print(line, file=sys.stderr)

    def show_progress(self, stage: Text, fraction: float) -> None:
        if self._quiet:
            return
        name = str(stage)
        if sys.stderr.isatty():
            if self._bar is None:
                from tqdm import tqdm

                self._bar = tqdm(total=1.0, leave=False, bar_format="{desc:<26} {percentage:3.0f}% |{bar}| {elapsed}")
            self._bar.set_description_str(name, refresh=name != self._shown)
            self._bar.update(fraction - self._bar.n)
        elif name != self._shown:
            print(f"[{fraction:4.0%}] {name}", file=sys.stderr)
        self._shown = name

    def close(self) -> None:
        if self._bar:
            self._bar.close()

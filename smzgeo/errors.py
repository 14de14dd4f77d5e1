"""The errors that callers are meant to catch."""

from __future__ import annotations

from collections.abc import Sequence

from .language import Joined, Text


class InputError(ValueError):
    """Something the user can mend. The message names the file, the row and the cause."""

    def __init__(self, *args: object) -> None:
        super().__init__(*args)
        # `args` is in the words of the run that raised it; `text` can be said again in another language.
        self.text = args[0] if len(args) == 1 and isinstance(args[0], Text) else Joined(" ", args)
        self.args = tuple(str(each) if isinstance(each, Text) else each for each in args)


class Cancelled(Exception):
    """The user stopped the run."""


def listing(names: Sequence[object], most: int = 8) -> Text:
    """Names for a message, cut short when there are many.

    >>> str(listing([1, 2, 3], most=2))
    '1, 2 and 1 more'
    """
    shown = Joined(", ", names[:most])
    return Text("{names} and {count:,} more", names=shown, count=len(names) - most) if len(names) > most else shown

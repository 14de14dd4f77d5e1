"""What is wrong with a station, or was assumed of it. No station's fault stops the others."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ..errors import InputError, listing
from ..feedback import Feedback
from ..language import Capitalised, Joined, Plural, Text
from ..options.flags.stations import FLAGS

_MOST_LISTED = 30


class Unusable(Exception):
    """These records give no result."""

    def __init__(self, flag: str, cause: Text) -> None:
        super().__init__(flag)
        self.flag, self.cause = flag, cause


class Faults:
    """One station's flags, and for those that a file is to blame for, the cause with that file's name."""

    def __init__(self, station: str) -> None:
        self.station = station
        self._causes: dict[str, list[Text]] = {}

    def add(self, flag: str, cause: Text | None = None) -> None:
        self._causes.setdefault(flag, []).extend([cause] if cause else [])

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Within this, a failure is noted here and goes no further."""
        try:
            yield
        except Unusable as failure:
            self.add(failure.flag, failure.cause)
        except InputError as error:
            self.add("unreadable", error.text)

    @property
    def flags(self) -> list[str]:
        return list(self._causes)

    @property
    def plain_flags(self) -> list[str]:
        return [flag for flag, causes in self._causes.items() if not causes]

    @property
    def messages(self) -> list[Text]:
        causes = ((flag, cause) for flag, own in self._causes.items() for cause in own)
        return [Text("Station {id}: {cause}", id=self.station, cause=cause, flag=flag) for flag, cause in causes]


def announce(stations: Iterable[Faults], feedback: Feedback) -> None:
    """A warning for each cause that names a file, and one for all the stations under each other flag."""
    carriers: dict[str, list[str]] = {}
    for faults in stations:
        for message in faults.messages:
            feedback.warn(message)
        for flag in faults.plain_flags:
            carriers.setdefault(flag, []).append(faults.station)
    for flag in (flag for flag in FLAGS if flag in carriers and flag != "reference"):
        message = Plural("{meaning}. Station: {names}.", "{meaning}. Stations: {names}.", n=len(carriers[flag]))
        feedback.warn(message.format(meaning=Capitalised(FLAGS[flag]), names=listing(carriers[flag], 8), flag=flag))


def flag_counts(stations: Iterable[Faults]) -> dict[str, int]:
    flags = [flag for faults in stations for flag in faults.flags]
    return {flag: flags.count(flag) for flag in FLAGS if flag in flags}


def nothing_usable(stations: Iterable[Faults]) -> InputError:
    messages = [message for faults in stations for message in faults.messages]
    rest = [Text("… and {count} more.", count=len(messages) - _MOST_LISTED)] if len(messages) > _MOST_LISTED else []
    return InputError(Joined("\n  ", [Text("No station gives a result:"), *messages[:_MOST_LISTED], *rest]))

"""miniSEED, SAC and SAF, through the seismograms' readers. None of them states a unit that can be relied on."""

from __future__ import annotations

import numpy as np

from ...errors import InputError
from ...language import Text
from ..seismograms import FORMATS, Trace, read_seismogram
from ..seismograms.trace import misnamed
from .record import Component, Source, not_acceleration

_HEAD_BYTES = 65_536


def recognises(source: Source) -> bool:
    return any(each.recognises(source.data[:_HEAD_BYTES]) for each in FORMATS if each.name != "text")


def _component(trace: Trace, name: str, file: str) -> Component:
    channel = trace.channel
    if channel.motion not in (None, "acceleration"):
        raise not_acceleration(file)
    cautions = [misnamed(file, channel)] if channel.is_misnamed else []
    if np.array_equal(trace.samples, np.round(trace.samples)):
        caution = Text(
            "{file} holds whole numbers, which may be a digitiser's counts. They were taken to be in {--motion-unit}."
        )
        cautions.append(caution.format(file=file))
    samples = trace.samples - np.mean(trace.samples)
    is_stated = channel.orientation or channel.component in ("Z", "N", "E")
    return Component(samples, 1 / trace.rate, [], name, channel.component == "Z" if is_stated else None, cautions)


def read(source: Source) -> list[Component]:
    seismogram = read_seismogram(source.path)
    traces, file = seismogram.traces, source.file
    if seismogram.damage:
        raise InputError(seismogram.damage[0].text)
    is_in_pieces = len({trace.channel for trace in traces}) < len(traces)
    if is_in_pieces or not all(len(trace.samples) and np.isfinite(trace.samples).all() for trace in traces):
        raise InputError(Text("{file}: the record has gaps. Cut out an unbroken stretch.", file=file))
    names = [trace.channel.code for trace in traces]
    if len(set(names)) < len(names):
        names = [
            ".".join(filter(None, (each.channel.station, each.channel.location, each.channel.code))) for each in traces
        ]
    return [_component(trace, name, file) for trace, name in zip(traces, names)]

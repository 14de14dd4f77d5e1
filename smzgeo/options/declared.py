"""The groups of options as one. A stage that needs a single group asks for that group's class."""

from __future__ import annotations

from dataclasses import dataclass, fields

from .groups.boreholes import BoreholeOptions
from .groups.deliverables import DeliverableOptions
from .groups.design import DesignOptions
from .groups.example import ExampleOptions
from .groups.grid import GridOptions
from .groups.hazard import HazardOptions
from .groups.method import MethodOptions
from .groups.motion import MotionOptions
from .groups.output import OutputOptions
from .groups.overlays import OverlayOptions
from .groups.recordings import RecordingOptions
from .groups.spectrum import SpectrumOptions
from .groups.surface import SurfaceOptions
from .groups.synthesis import SynthesisOptions
from .option import Option


@dataclass(frozen=True)
class Options(  # a dataclass lists its bases' fields last base first
    OutputOptions,
    DeliverableOptions,
    OverlayOptions,
    SynthesisOptions,
    SpectrumOptions,
    MotionOptions,
    SurfaceOptions,
    GridOptions,
    MethodOptions,
    DesignOptions,
    HazardOptions,
    BoreholeOptions,
    RecordingOptions,
    ExampleOptions,
):
    pass


OPTIONS: dict[str, Option] = {each.name: each.metadata["option"]._replace(name=each.name) for each in fields(Options)}


def options_of(command: str) -> list[Option]:
    own = (option for option in OPTIONS.values() if command in option.commands)
    return [option._replace(**option.variants.get(command, {})) for option in own]

"""A load in words, and what its reader must know beside it. Warnings say these, and so do conclusions.

A blank named `advice` is for whoever runs the program, and stays out of the files for people.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...arrays import Array
from ...errors import listing
from ...language import Plural, Text
from ...seismic.codes.code import Code, Ground
from ...seismic.hazard import PGA_OVER_PLATEAU, kept_in_class, whole_points
from ...seismic.loads import Load
from .adoption import Adoption


def in_words(load: Load, code: Code) -> Text:
    site_class = Text("{title} {name}", title=code.class_title, name=load.site_class or Text("not known"))
    if code.by_intensity:
        points = Plural("{n} point", "{n} points", n=load.intensity_class or 0)
        return Text("{points}, {site_class}, PGA {pga:.3f}\xa0g", points=points, site_class=site_class, pga=load.pga)
    if np.isnan(load.vs30):
        return Text("{site_class}, PGA {pga:.3f}\xa0g", site_class=site_class, pga=load.pga)
    text = Text("{site_class}, Vs30 {vs30:.0f}\xa0m/s, PGA {pga:.3f}\xa0g")
    return text.format(site_class=site_class, vs30=load.vs30, pga=load.pga)


def adopted(load: Load, code: Code, single_site: bool) -> Text:
    """The line that leads every file."""
    if single_site:
        text = Text("Adopted for the whole site, after {code}: {load}.")
    else:
        text = Text("Adopted place by place, after {code}. The least favourable of each value: {load}.")
    return text.format(code=code.title, load=in_words(load, code))


def on_range(code: Code, intensity: Array) -> Iterator[Text]:
    """If the code sets no acceleration for some of these intensities."""
    covered, points = list(code.accelerations), whole_points(intensity)
    if covered and (np.any(points < covered[0]) or np.any(points > covered[-1])):
        text = Text(
            "{code} covers {least} to {greatest} points, and sets no acceleration outside them. There the PGA given "
            "is the formula's, which doubles with each point."
        )
        yield text.format(code=code.title, least=covered[0], greatest=covered[-1])


def on_sharing(adoption: Adoption) -> Iterator[Text]:
    if hazard := adoption.sharing.greatest_hazard:
        yield Text(
            "The hazard varies over the site, and all its boreholes are also taken under the greatest, {pga:.3g} g on "
            "rock. {advice}",
            advice=Text("If the map reaches beyond the site, give the site's boundary."),
            pga=PGA_OVER_PLATEAU * hazard[0],
        )


def on_given_class(code: Code, ground: Ground) -> Iterator[Text]:
    if not code.least_class:
        return
    if code.rule == "by_rigidity":
        yield Text("Under {code} the class is only shown, so {--site-class} does not change the load.", code=code.title)
        return
    yield Text(
        "No ground is counted as better than {title} {name}, as asked.", title=code.class_title, name=code.least_class
    )
    if np.any(code.loads(ground).pga < replace(code, least_class=None).loads(ground).pga * (1 - 1e-9)):
        yield Text("That class has a lower PGA than the one that some of the ground has by its own Vs.")


def on_left_out(names: Sequence[str], by_rigidity: Array) -> Iterator[Text]:
    """For the boreholes to which the run's method gives no increment, and whose ground may be worse."""
    if len(names):
        text = Text(
            "This method gives no increment at these boreholes, so the adopted intensity does not rest on them: "
            "{names}. By seismic rigidity, {name} would have {intensity:.2f} points."
        )
        worst = int(np.argmax(by_rigidity))
        yield text.format(names=listing(names), name=names[worst], intensity=kept_in_class(by_rigidity[worst]))


def on_water(names: Sequence[str], intensity: Array, with_water: Array, depth: Array, advice: Text) -> Iterator[Text]:
    """For the boreholes whose class the water would raise."""
    if not len(names):
        return
    worst = int(np.argmax(with_water))
    yield Plural(
        "Groundwater is not counted, and would raise the class at {n} borehole: {names}. At {name}, with water at "
        "{depth:g} m, the intensity would be {wet:.2f} (class {points:.0f}) and not {dry:.2f}. {advice}",
        "Groundwater is not counted, and would raise the class at {n} boreholes: {names}. At {name}, with water at "
        "{depth:g} m, the intensity would be {wet:.2f} (class {points:.0f}) and not {dry:.2f}. {advice}",
        n=len(names),
        names=listing(names),
        name=names[worst],
        depth=depth[worst],
        wet=kept_in_class(with_water[worst]),
        points=whole_points(with_water[worst]),
        dry=kept_in_class(intensity[worst]),
        advice=advice,
    )


def on_shallow_logs(names: Sequence[str], pga: Array, least_depth: float) -> Iterator[Text]:
    """For the logs that count nowhere, and would raise the load if they did."""
    if len(names):
        text = Text(
            "The load does not rest on the logs that stop in soil above {depth:g} m, though these found worse ground: "
            "{names}. If its last layer goes on down, {name} has {pga:.3f} g."
        )
        yield text.format(depth=least_depth, names=listing(names), name=names[int(np.argmax(pga))], pga=np.max(pga))


def on_line(on_map: Array, on_line: Array) -> Iterator[Text]:
    """If the line through the OSR maps passes under the map of the very period that is asked for."""
    if np.any(on_map - on_line > 0.05):
        worst = int(np.nanargmax(on_map - on_line))
        text = Text(
            "The line through the OSR maps gives {line:.2f} points, which is less than the {own:g} of the map for this "
            "return period. {advice}"
        )
        yield text.format(
            line=on_line[worst], own=on_map[worst], advice=Text("To use that map as it is, give it alone.")
        )

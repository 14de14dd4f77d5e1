"""The chapter on the design load: what is adopted, its spectrum, and the code's tables that gave it."""

from __future__ import annotations

from ...language import Text, numeral, say
from ..drawing import BLUE, GREEN, GREY, ORANGE, figure, literal, tidy
from ..findings import Findings, Table, comparisons, conclusion, design, formulas, places, worked
from .pictures import WIDTH_INCHES, png
from .soils import rows_to_print
from .word import Word, blank

_MOST_PARCELS = 15
_ZONE_LOOKS = ((ORANGE, "--"), (GREEN, "-."), (GREY, ":"), ("black", "--"), ("#cc79a7", "-."), ("#e69f00", ":"))


def _picture(table: Table) -> bytes:
    period, adopted, *of_zones = table.columns
    with figure(WIDTH_INCHES, 3.2, tight=False) as drawn:
        axes = drawn.add_axes((0.09, 0.14, 0.89, 0.83))
        axes.plot(period.values, adopted.values, color=BLUE, lw=2.6, label=adopted.heading)
        for zone, (colour, style) in zip(of_zones, _ZONE_LOOKS):
            axes.plot(period.values, zone.values, style, color=colour, lw=1.2, label=literal(zone.heading))
        axes.set(xlim=(0, 4), ylim=(0, None))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(lambda value, _: numeral(round(value, 10), "g"))
        axes.legend(frameon=False, loc="upper right")
        tidy(axes, say("Period, s"), say("Spectral acceleration, g"))
        return png(drawn)


def _parcels(findings: Findings) -> Table | None:
    parcels = findings.run.parcels
    if parcels is None:
        return None
    note = say(
        "Parcels on the map: {mapped}; off it: {off}.",
        mapped=len(parcels) - parcels.off_map,
        off=parcels.off_map,
    )
    worst = places.worst_parcels(findings, min(_MOST_PARCELS, len(parcels) - parcels.off_map))
    names = [*places.load_names(findings), *(["intensity_max"] if findings.by_intensity else [])]
    return Table(say("The parcels of greatest load"), worst.only("label", *names).columns, [note])


def _worked_example(word: Word, findings: Findings) -> None:
    if (index := worked.example(findings)) is None:
        return
    name = findings.run.boreholes[index].id[:40]
    word.heading(say("The governing borehole, step by step"), 2)
    for layers in worked.averaged_layers(findings, index):
        lead = Text("Table {n} gives the layers of borehole {name} that enter the mean.", name=name)
        word.table(lead, layers, layers.length)
    rows = [
        [step.quantity, word.equations.get(step.formula, "—"), step.working or "—", step.result]
        for step in worked.Worked(findings, index).steps()
    ]
    header = [say("Quantity"), say("Formula"), say("Working"), say("Result")]
    note = say("Results are computed from unrounded values, so a last digit may differ.")
    table = Table.of_rows(say("From the log of borehole {name} to its load", name=name), header, rows, [note])
    word.table(Text("Table {n} follows borehole {name} to its own load.", name=name), table)
    if findings.run.load.pga > 1.002 * findings.run.values["pga_adopted"][index]:
        said = say(
            "The greatest adopted PGA is higher, {pga:.3f} g. It follows by the same formulas where the mapped ground "
            "is softer, or the hazard greater, than at this borehole.",
            pga=findings.run.load.pga,
        )
        word.paragraph(said)


def design_load(word: Word, findings: Findings) -> None:
    if not findings.has_load:
        return
    word.heading(say("Design load"))
    word.paragraph(conclusion.headline(findings), bold=True)
    word.paragraph(" ".join(conclusion.adoption(findings)))
    spectrum = design.spectrum_table(findings)
    word.figure(Text("Figure {n} shows the adopted spectrum."), spectrum.title, _picture(spectrum))
    word.table(Text("Table {n} gives its ordinates."), design.spectrum_table(findings, design.PRINTED_PERIODS))
    if not findings.single_site:
        if findings.by_intensity:
            word.table(
                Text("Table {n} divides the area by intensity."), places.classes(findings, findings.whole_points)
            )
        if findings.site_classes.zones:
            word.table(
                Text("Table {n} divides the area by its ground."), places.classes(findings, findings.site_classes)
            )
    word.table(Text("Table {n} lists the parcels with the greatest load."), _parcels(findings))

    word.heading(say("How the load follows from the code"), 2)
    word.formulas(formulas.of_load(findings))
    word.bullets(design.rules(findings))
    word.table(Text("Table {n} gives the values taken from the code."), design.code_table(findings))
    word.table(
        Text("Table {n} names their sources."),
        design.sources_table(findings, blank(say("to be confirmed by the author"))),
    )

    _worked_example(word, findings)

    word.heading(say("Each borehole alone"), 2)
    names = [*places.load_names(findings), *(["vs30", "rigidity", "fa", "fv"] if findings.has_intensity else [])]
    word.table(
        Text("Table {n} gives the load that each borehole has by its own log."),
        places.worst_boreholes(findings, names, rows_to_print(findings)).titled(say("Loads at the boreholes")),
    )
    word.table(
        Text("Table {n} compares the adopted acceleration with those of other routes."),
        comparisons.accelerations(findings),
    )

"""The flags that a borehole can carry: one for every assumption, and every formula used outside its range."""

from __future__ import annotations

from collections.abc import Iterable

from ..errors import listing
from ..feedback import Feedback, Text

FLAGS = {
    "density_assumed": Text("density estimated from Vs", "плотность оценена по Vs"),
    "vs_from_modulus": Text("Vs estimated from the deformation modulus", "Vs оценена по модулю деформации"),
    "vs_from_strength": Text("Vs estimated from compressive strength", "Vs оценена по прочности на сжатие"),
    "vs30_from_rigidity": Text("Vs30 estimated from the given rigidity", "Vs30 оценена по заданной жёсткости"),
    "from_readings": Text("layers built from Vs readings at depths", "слои построены по замерам Vs на глубинах"),
    "top_extended": Text("the first reading was extended up to the surface", "первый замер продлён до поверхности"),
    "short_log": Text(
        "the log stops above 30 m or the averaging depth; its last layer was extended",
        "скважина не дошла до 30 м или глубины осреднения; последний слой продлён",
    ),
    "too_shallow": Text(
        "the log stops in soil above the least depth; left out of the maps and the envelope",
        "скважина остановлена в грунте выше наименьшей глубины; не учтена в картах и огибающей",
    ),
    "rock_assumed": Text(
        "no reference rock is logged by 40 m; rock of 800 m/s and 2.5 t/m³ was assumed below",
        "до 40 м не вскрыта референтная скала; ниже принята скала 800 м/с и 2,5 т/м³",
    ),
    "no_log": Text(
        "no layers are logged, so it has no resonance, direct increment or site response",
        "нет слоёв, поэтому не рассчитаны резонанс, прямая задача и реакция толщи",
    ),
    "depth_30_only": Text(
        "rigidity comes from Vs30, not from the averaging depth asked for",
        "жёсткость получена из Vs30, а не для заданной глубины осреднения",
    ),
    "no_resonance": Text("the column has no resonance, as on rock", "резонанса нет, как на выходе скалы"),
    "no_hazard": Text("the hazard map has no value here", "на карте опасности здесь нет значения"),
    "period_extrapolated": Text(
        "the return period lies outside those of the maps given", "период повторяемости вне периодов заданных карт"
    ),
    "rigidity_out_of_range": Text(
        "rigidity is outside 150 to 4080, for which Fa and Fv were fitted",
        "жёсткость вне интервала 150–4080, для которого получены Fa и Fv",
    ),
    "increment_out_of_range": Text(
        "the rigidity increment reaches a whole point, past which that method does not hold",
        "приращение по жёсткости достигает балла, за пределом применимости метода",
    ),
    "ground_failure": Text(
        "soft soil under rock intensity 8 or more: the ground itself may fail, which no coefficient here covers",
        "слабый грунт при 8 и более баллах на скале: возможно разрушение грунта, не учтённое коэффициентами",
    ),
    "past_the_scale": Text("the intensity passes the scale's 12 points", "интенсивность выше 12 баллов шкалы"),
    "no_water_depth": Text("no water depth is given; taken as dry", "нет глубины грунтовых вод; грунт принят сухим"),
    "far_from_others": Text("it lies far from all the other boreholes", "удалена от всех остальных скважин"),
    "curves_assumed": Text(
        "soil curves or damping are not given; the defaults were used",
        "кривые грунта или затухание не заданы; приняты значения по умолчанию",
    ),
    "duration_corrected": Text(
        "the surface spectra include the duration correction, so they do not start from the surface PGA",
        "в спектры на поверхности введена поправка за длительность, поэтому они не начинаются с PGA",
    ),
    "still_ringing": Text(
        "under --within the column rings past the end of the analysis; its spectrum near resonance is unreliable",
        "при --within колебания толщи не затухают до конца расчёта; спектр вблизи резонанса ненадёжен",
    ),
    "not_converged": Text(
        "the strong-motion iteration did not converge; the result is unreliable",
        "итерации при сильном воздействии не сошлись; результат ненадёжен",
    ),
    "strain_too_large": Text(
        "strain passes 1 %, more than the equivalent-linear method can carry; the result is unreliable",
        "деформация больше 1 %, за пределом эквивалентного линейного метода; результат ненадёжен",
    ),
}
UNRELIABLE = {"not_converged", "strain_too_large"}


def carriers(flagged: Iterable[tuple[str, Iterable[str]]]) -> dict[str, list[str]]:
    """From (borehole, flags) pairs, the boreholes under each flag."""
    found: dict[str, dict[str, None]] = {flag: {} for flag in FLAGS}
    for name, flags in flagged:
        for flag in flags:
            found[flag][name] = None
    return {flag: list(names) for flag, names in found.items() if names}


def announce(found: dict[str, list[str]], feedback: Feedback) -> None:
    for flag, names in found.items():
        feedback.warn(
            Text("{flag}: {meaning}. Boreholes: {names}.", "{flag}: {meaning}. Скважины: {names}.").format(
                flag=flag, meaning=FLAGS[flag], names=listing(names, 5)
            )
        )

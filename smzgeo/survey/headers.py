"""Column headers in English and Russian: which quantity each names, and in what unit."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from .units import QUANTITIES, SPELLINGS

NAMES = ("id", "soil", "soil_name", "curves", "layer", "clear", "reliable", *QUANTITIES)

_NUMBER = "(no|nn|n|nr|num|number|id|name|code|номер|имя|наименование|название|код|индекс|шифр)"
_HOLE = r"(скв|скваж\w*|выработк\w*|borehole|bore hole|drillhole|well|hole|bh|boring|skv|skvazhina)"
_PLACE = r"(site|station|point|sounding|cpt|scpt|profile|location|точк\w*|пункт\w*|тсз)"
_SHEAR = r"(поперечн\w*|сдвиг\w*|s|shear)"
_OF_A_LAYER = "(interval|интервальная|инт|пластовая|пл|измеренная|изм|measured|meas|всп|мпв|masw|scpt|downhole)"
_AXIS = "(?:[xy] )?({})(?: [xy])?"
# Earlier patterns outrank later ones. Words that change nothing (_FILLER) are dropped before a second try.
_PATTERNS = {
    "id": [
        f"({_NUMBER} ?)?{_HOLE}( ?{_NUMBER})?",
        f"id|ид|идентификатор|{_NUMBER} ?{_PLACE}|{_PLACE} ?{_NUMBER}",
        _PLACE,
        "name|имя|название|наименование|code|код",
        "no|nn|номер|number",
    ],
    "east": [_AXIS.format(r"east|easting|восток|восточная|вост"), "[xy] e|e [xy]"],
    "north": [_AXIS.format(r"north|northing|север|северная|сев"), "[xy] n|n [xy]"],
    "x": ["x|point x|xcoord|coordx"],
    "y": ["y|point y|ycoord|coordy"],
    "lon": [_AXIS.format(r"(lon|long|lng|longitude|(восточная )?долгота)( [вз] д| [ewl])?|в д")],
    "lat": [_AXIS.format(r"(lat|latitude|(северная )?широта)( [сю] ш| [nsb])?|с ш")],
    "thickness": [r"(h )?(thickness|thick|thk|мощность|мощно?|толщина|moshchnost)( h)?", "h|dz|dh"],
    "top": [r"((depth|глубина|глуб|интервал|z) ?(to |до )?)?(top|from|кровл\w*|от|верх\w*)( ?depth| глубина)?"],
    "bottom": [
        r"((depth|глубина|глуб|интервал|z) ?(to |до )?)?(bottom|bot|base|to|подошв\w*|до|низ\w*)( ?depth| глубина)?"
    ],
    "depth": [r"depth|глубина( замера| измерения)?|глуб|интервал( глубин\w*)?|(depth )?interval"],
    "vs": [
        rf"((скорость|velocity) )?(v ?s|vsh)( velocity| скорость)?"
        rf"|(v ?s )?(скорость {_SHEAR}|{_SHEAR} (velocity|speed|скорость))( v ?s)?",
        # Not an average: in a downhole survey that is the mean from the surface down.
        rf"{_OF_A_LAYER} (скорость( {_SHEAR})?( v ?s)?|v ?s)|(скорость( {_SHEAR})? )?v ?s (по )?{_OF_A_LAYER}",
        "скорость|velocity",
    ],
    "vs30": [r"((скорость|средняя скорость|velocity) )?v ?s ?30"],
    "rigidity": [r"((seismic|сейсмическая) )?(rigidity|жесткость)( r)?"],
    "density": [
        r"(ρ )?((bulk|mass|total|wet) )?(density|dens|плотность|плотн|plotnost)( ρ| p| р| rho)?|ρ[нn]?|rho|ro",
        r"((total|bulk) )?unit (weight|wt)( γ)?|(удельный|объемный) вес( γ)?|γ",
    ],
    "soil": [
        rf"({_NUMBER} ?)?(игэ|ige|ege|инженерно геологическ\w* элемент\w*)( {_NUMBER})?"
        "|soil( code| id| no)?|код грунта",
        "грунт|soil type",
    ],
    "deformation_modulus": [
        r"(deformation modulus|modulus deformation|модуль (общей )?деформации|deformatio)( e| edef| eдеф| едеф)?"
        r"|[eе] ?(def|деф)"
    ],
    "ucs": [
        r"ucs|rc|rс|[rσ] ?сж|((uniaxial|unconfined) )?compressive strength( ucs| rc)?"
        r"|(предел прочности|прочность|предел)( на| при)?( одноосно\w*)? сжати\w*( rc| rс| σсж)?"
    ],
    "water_depth": [
        r"(depth (to )?)?(ground ?)?water( table| level)?( depth)?|water dept|gwl|(глубина )?(угв|упв)"
        r"|(глубина|уровень|глубина уровня) (грунтовых|подземных) вод|глубина воды"
    ],
    "b": [r"b|(коэффициент динамичности|dynamic coefficient)( b| β)?"],
    "layer": [r"(no|n|номер) слоя|слой( no)?|layer( no| number)?"],
    "curves": [r"curves?|кривые"],
    "damping": [r"damping( ratio)?|демпфирование|затухание"],
    "vp": [r"((скорость|velocity) )?v ?[pр]( velocity)?|(скорость (продольн\w*|[pр])|p velocity)( v ?[pр])?"],
    "elevation": [
        r"((абс|абсолютная) )?(отм|отметка|высота)( устья| поверхности| земли)?( скв\w*)?"
        r"|((collar|ground|surface) )?(elevation|elev|altitude)|ground level|collar( level| rl)?"
    ],
    "uncertainty": [r"uncertainty|uncertaint|(sigma|σ|std|sd) ?ln ?vs ?30|неопределенность"],
    "f0": [r"((measured|измеренная|резонансная|собственная) )?((частота|frequency) )?f ?0|резонансная частота"],
    "rock_depth": [r"(bed)?rock depth|depth to (bed)?rock|глубина (до |кровли )?(скальн\w*|скалы|коренных)"],
    "delta_i_measured": [r"(delta i|δ ?i) (measured|изм\w*)|delta i me|измеренное приращение( балльности)?"],
    "plasticity_index": [r"(plasticity( index)?|число пластичности)( pi| ip| iр)?|pi|i[pр]"],
    "ocr": [r"ocr|(over ?consolidation ratio|коэффициент переуплотнения)( ocr)?"],
    "soil_name": [
        r"(soil )?description|soil name|lithology|(описание|наименование|название) (грунт|пород)\w*|описание"
    ],
    "clear": ["clear"],
    "reliable": ["reliable"],
}
_COMPILED = [(name, rank, re.compile(p)) for name, ps in _PATTERNS.items() for rank, p in enumerate(ps)]
_FILLER = re.compile(
    r"слоя|грунт(а|ов)|пород(ы)?|залегания|природная|естественная|волны?|распространения|координат[аы]|ось|на|в"
    r"|игэ|пласта|элемента|сейсмических|упругих|нормативн(ое|ая|ый)|норм|значение"
    r"|bgs|layer|soil|of|the|in|waves?|coord(inates?)?|wgs|wgs84|84|utm|мск\d*|ск\d*|42|гк"
)
_SINGLE_LETTERS = {"х": "x", "у": "y", "е": "e", "н": "h"}


class Header(NamedTuple):
    name: str
    rank: int
    unit: str | None


@lru_cache(maxsize=4096)
def split(header: str) -> tuple[str, str | None]:
    """A header's words in lower case, and its unit.

    >>> split("Плотность, г/см³")
    ('плотность', 't/m3')
    """
    plain = unicodedata.normalize("NFKC", header[:200].replace("№", " no ").replace("#", " no ")).casefold()
    plain = re.sub(r"-\s*\n\s*", "", plain).replace("ё", "е").replace("%", " percent ").replace("°", " deg ")
    words = [_SINGLE_LETTERS.get(word, word) for word in re.findall(r"[^\W_]+", plain)]
    if unit := SPELLINGS.get("".join(words)):
        return "", unit
    for end in range(len(words), 1, -1):
        for start in range(max(1, end - 5), end):
            if unit := SPELLINGS.get("".join(words[start:end])):
                return " ".join(words[:start] + words[end:]), unit
    return " ".join(words), None


@lru_cache(maxsize=4096)
def identify(words: str, unit: str | None) -> Header | None:
    for phrase in (words, " ".join(word for word in words.split() if not _FILLER.fullmatch(word))):
        for name, rank, pattern in _COMPILED:
            if pattern.fullmatch(phrase):
                quantity = QUANTITIES.get({"east": "x", "north": "y"}.get(name, name))
                fits = unit is None or (quantity is not None and unit in quantity.factors)
                of_particles = phrase.startswith("удельный") and unit in ("t/m3", "kg/m3")  # its older meaning
                return Header(name, rank, unit) if fits and not of_particles else None
    # Single letters mean something only with their unit.
    letter = {"e": "deformation_modulus", "r": "rigidity", "p": "density", "р": "density", "v": "vs"}.get(words)
    return Header(letter, 1, unit) if letter and unit in QUANTITIES[letter].factors else None


def recognise(header: str) -> Header | None:
    return identify(*split(header))


def quantity_named(header: str) -> str | None:
    """For the file readers, which tell a delimiter and an encoding by the headers that each would give."""
    found = recognise(header)
    return found.name if found else None

"""Column headers in English and Russian: which quantity each names, and in what unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from .units import QUANTITIES, SPELLINGS

NAMES = ("id", "soil", "soil_name", "curves", "layer", "clear", "reliable", *QUANTITIES)

# How surely a header names the boreholes: these are the ranks of the patterns of "id" below.
HOLE_RANK, NAME_RANK = 0, 3

_NUMBER = "(no|nn|n|nr|num|number|id|name|code|номер|имя|наименование|название|код|индекс|шифр)"
_HOLE = r"(скв|скваж\w*|выработк\w*|borehole|bore hole|drillhole|well|hole|bh|boring|skv|skvazhina)"
_PLACE = (
    r"(site|station|point|sounding|cpt|scpt|probe|profile|location|loca|тсз|сз"
    r"|(точк|пункт)\w*( (наблюдени|измерени|зондировани)\w*)?|зондирование)"
)
_SHEAR = r"(поперечн\w*|сдвиг\w*|s|shear)"
_OF_A_LAYER = "(interval|интервальная|инт|пластовая|пл|измеренная|изм|measured|meas|всп|мпв|masw|scpt|downhole)"
_AXIS = "(?:[xy] )?({})(?: [xy])?"
_TOP, _BOTTOM = r"(top|from|кровл\w*|от|верх\w*)", r"(bottom|bot|base|to|подошв\w*|до|низ\w*)"
_DEPTH_OF = "((depth|глубина|глуб|гл|интервал( глубин)?|z) ?(to |до )?)"
_LEVEL = r"((абс|абсолютн\w+|отн|относительн\w+) )?(отм|отметк[аи]|а о|elevation|elev|rl|level)( абс\w*)?"
_NATURAL = "(прир|природн|природной|ест|естеств|естественной|влажного)( (влажности|сложения|состояния))?"
_SETTLED = r"(уточн\w*|испр\w*|принят\w*|оконч\w*|расч(етн\w+)?|нов(ая|ое)?|final|corrected|revised|adopted|new)"
_UNDER_THE_CONE = r"(под )?(конус\w*|наконечник\w*)( зонда)?"
_FRICTION = r"(угол (вн\w* )?трения|((effective|internal|peak) )?friction angle|angle (internal )?friction)"
_COHESION = r"((уд\w* )?сцепл(ение)?|(effective )?cohesion)"


def _by_limit_state(words: str, symbol: str) -> list[str]:
    """A table of soils gives a normative value, and design values for two groups of limit states: the best first."""
    named = f"({words}( {symbol})?|{symbol})"
    return [
        f"{named}( ?[нnh]| characteristic| peak)?",
        f"{named} ?(ii|2|.* 0 85)( .*)?",
        f"{named} ?(i|1|.* 0 95|расч\\w*|design)( .*)?",
    ]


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
    "thickness": [r"(h )?(thickness|thick|thk|мощность|мощно?|мощ|мощ ть|толщина|moshchnost)( h)?", "h|dz|dh"],
    "top": [f"{_DEPTH_OF}?{_TOP}( ?depth| глубина)?"],
    "bottom": [f"{_DEPTH_OF}?{_BOTTOM}( ?depth| глубина)?"],
    "depth": [
        r"(test |sample |penetration )?depth( z| h| d)?|глубина( (замер|измерени|испытани|зондировани|погружени)\w+)?"
        r"( зонда)?( z| h)?|глуб|интервал( глубин\w*)?|(depth )?(interval|range)|глубина от до|от до"
    ],
    "middle": [r"(depth )?(mid|middle|midpoint|mid point|mpt)( depth)?|(глубина )?середин[аы]"],
    "total_depth": [
        r"(total|final|hole|borehole|boring|well) depth|(глубина|глуб) (скв|скважины|выработки|забоя|бурения)|забой"
    ],
    "vs": [
        rf"((скорость|velocity) )?(v ?s|vsh)( velocity| скорость)?"
        rf"|(v ?s )?(скорость {_SHEAR}|{_SHEAR} (velocity|speed|скорость))( v ?s)?",
        # Not an average: in a downhole survey that is the mean from the surface down.
        rf"{_OF_A_LAYER} (скорость( {_SHEAR})?( v ?s)?|v ?s)|(скорость( {_SHEAR})? )?v ?s (по )?{_OF_A_LAYER}"
        rf"|(скорость )?v ?s ((при )?{_NATURAL}|{_SETTLED})|{_SETTLED} (скорость )?v ?s",
        "скорость|velocity",
    ],
    "vp": [
        r"((скорость|velocity) )?v ?[pр]( velocity)?"
        r"|(скорость (продольн\w*|[pр])|(p|compression\w*) velocity)( v ?[pр])?"
    ],
    "vs30": [r"((скорость|средняя скорость|velocity) )?v ?s ?30"],
    "rigidity": [r"((seismic|сейсмическая) )?(rigidity|жесткость)( r)?"],
    "density": [
        r"(ρ )?((bulk|mass|total|wet|natural|moist) )?"
        rf"(density|dens|плотность|плотн|плот|plotnost|объемная масса|об масса)( (при )?{_NATURAL})?( ρ| p| р| rho)?"
        rf"|ρ ?([нnb]|{_NATURAL})?|rho|ro|ро",
        r"((total|bulk|moist|wet) )?unit (weight|wt)( γ)?|gamma"
        rf"|((удельный|уд|объемный|об) вес( γ)?|γ)( {_NATURAL})?",
        rf"(плотность|density|ρ) {_SETTLED}|{_SETTLED} (плотность|density)",
    ],
    "soil": [
        rf"({_NUMBER} ?)?(игэ|ige|ege|инженерно геологическ\w* элемент\w*)( {_NUMBER})?"
        "|soil( code| id| no)?|код грунта",
        "грунт|soil type",
    ],
    "soil_name": [
        r"((soil|layer) )?description|soil name|lithology|литология|порода|описание|наименование игэ и грунта"
        r"|((краткое|литологическое) )?(описание|наименование|название|тип|вид) (грунт|пород|сло)\w*"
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
        r"(depth (to )?)?(ground ?)?water( table| level)?( depth)?|water dept|gwl|gwt|(глубина )?(угв|упв)"
        r"|(глубина|уровень|глубина уровня) (грунтовых|подземных) вод|глубина воды|уровень воды",
        r"(угв|упв|уровень( воды)?) установ\w*|установ\w* (угв|упв|уровень( воды| (грунтовых|подземных) вод)?)",
    ],
    "b": [r"b|(коэффициент динамичности|dynamic coefficient)( b| β)?"],
    "layer": [r"(no|n|номер) слоя|слой( no)?|layer( no| number)?"],
    "curves": [r"curves?|кривые"],
    "damping": [r"damping( ratio)?|демпфирование|затухание"],
    "top_elevation": [f"{_LEVEL} {_TOP}|{_TOP} ({_LEVEL}|абс)"],
    "bottom_elevation": [f"{_LEVEL} {_BOTTOM}|{_BOTTOM} ({_LEVEL}|абс)"],
    "elevation": [
        rf"({_LEVEL}|(абс\w* )?высота) (устья|поверхности|земли|рельефа|скв\w*)( земли| скв\w*| выработки)?|устье"
        r"|(collar|ground|surface|ground surface) (elevation|elev|level|rl)|collar",
        r"((абс|абсолютная) )?(отм|отметка|высота)( z| h)?|elevation|elev|altitude",
    ],
    "uncertainty": [r"(vs30 )?uncertainty|uncertaint|(sigma|σ|std|sd) ?ln ?vs ?30|неопределенность"],
    "f0": [
        r"((measured|измеренная|резонансная|собственная|hvsr|h v) )?((частота|frequency) )?f ?0( measured| изм\w*)?"
        r"|резонансная частота|(resonant|fundamental) frequency( f0)?"
    ],
    "rock_depth": [
        r"(bed)?rock depth|depth to (bed)?rock|(глубина (до |кровли )?|кровля )(скальн\w*|скалы|коренных)( основания)?"
    ],
    "delta_i_measured": [r"(delta i|δ ?i) (measured|изм\w*)|delta i me|измеренное приращение( балльности)?"],
    "plasticity_index": [r"(plasticity( index)?|(число|индекс) пластичности)( pi| ip| iр)?|pi|i ?[pр]|j[pр]"],
    "ocr": [r"ocr|(over ?consolidation ratio|(коэффициент|степень) переуплотнения)( ocr)?"],
    "friction_angle": _by_limit_state(_FRICTION, "(φ|phi|фи)"),
    "cohesion": _by_limit_state(_COHESION, "[cс]"),
    "undrained_strength": [
        r"(undrained ((shear )?strength|cohesion)|сопротивление недренированному сдвигу|недренированная прочность)"
        r"( [scс] ?u)?( peak)?|[scс] ?u( peak)?"
    ],
    "spt_n": [
        r"((field|raw|measured|uncorrected) )?"
        r"(spt ?n( value)?|n ?spt|spt( blows?( count)?)?( n)?|n value|(n )?blows?( ?counts?)?( n)?|ispt nval"
        r"|(число|количество|кол во) ударов( spt| 30)?( n)?|n (уд|ударов)|удары)( blows?| уд| ударов)?",
        r"(field|raw|measured|uncorrected) n|(spt )?n ?60( blows?| уд| ударов)?",
    ],
    "qc": [
        r"q ?[tт]|corrected (cone|tip) resistance( qt)?",
        r"q ?[cсз]|((cone|tip|cone tip) resistance|лобовое( сопротивление)?"
        rf"|((удельное )?сопротивление )?{_UNDER_THE_CONE})( q ?[cсз]?)?",
    ],
    "fs": [
        r"f ?[sз]|((sleeve|local|side) (friction|resistance)|sleeve|(боковое )?трение( (по )?муфте)?|боковое"
        r"|((удельное )?сопротивление )?(по |участке )?"
        r"(муфт[еа]( трения)?|боковой поверхности( муфт[еы]( трения)?)?)( зонда)?"
        r"|(удельное )?боковое сопротивление)( f ?[sз]?)?"
    ],
    "friction_ratio": [r"rf|(friction ratio|фрикционное отношение|показатель трения)( rf)?"],
    "u2": [r"u ?2|(pore( water)? pressure|поровое давление)( u ?2?)?"],
    "clear": ["clear"],
    "reliable": ["reliable"],
}
_FILLER = re.compile(
    r"слоя|слой|грунт(а|ов|ы)|пород(ы)?|залегания|природная|естественная|волны?|распространения|координат[аы]|ось|на|в"
    r"|игэ|пласта|элемента|сейсмических|упругих|нормативн(ое|ая|ый)|норм|значение"
    r"|бс|бсв|aod|asl|amsl|msl|masl|maod"
    r"|bgs|bgl|layer|soil|of|the|in|waves?|coord(inates?)?|wgs|wgs84|84|utm|мск\d*|ск\d*|42|гк"
)
_SINGLE_LETTERS = {"х": "x", "у": "y", "е": "e", "н": "h"}
# A single letter means something only with its unit.
_WITH_A_UNIT = {"e": "deformation_modulus", "r": "rigidity", "p": "density", "р": "density", "v": "vs", "n": "spt_n"}
_NEEDS_A_UNIT = re.compile(r"[cс] ?(\w|ii)?")  # or it may be map C, or a coefficient
_LATIN, _CYRILLIC = "aeopcyxkmthb", "аеорсухкмтнв"
_TO_CYRILLIC, _TO_LATIN = str.maketrans(_LATIN, _CYRILLIC), str.maketrans(_CYRILLIC, _LATIN)
# Soft hyphens, joiners, a hyphen that breaks a line, and a raised footnote mark that is no power of metres.
_UNSEEN = re.compile(r"\xad\s*|[\u200b-\u200d\u2060\ufeff]|-\s*\n\s*|(?<![mмcсs⁻])[¹²³⁴-⁹]|(?<=[Vv]s)[¹²³⁴-⁹]")
# The standard drive in “blows/ft” or «ударов на 30 см» is one unit. Counts over any other drive are not N.
_PER_DRIVE = re.compile(
    r"(blows?|blow ?counts?|уд(?:ар\w*|\.)?)[ ,(]*(?:/|per|на|за) ?"
    r"(?:f(?:oo)?t|12 ?in|30 ?(?:cm|см)|300 ?(?:mm|мм)|0[.,]30? ?[mм])\b"
)


class Header(NamedTuple):
    name: str
    rank: int
    unit: str | None


@cache
def _compiled() -> list[tuple[str, int, re.Pattern[str]]]:
    return [(name, rank, re.compile(each)) for name, ranked in _PATTERNS.items() for rank, each in enumerate(ranked)]


def _in_one_alphabet(word: str) -> str:
    """A word typed with a letter or two from the other keyboard layout."""
    latin, cyrillic = len(re.findall("[a-z]", word)), len(re.findall("[а-я]", word))
    if len(word) > 4 and latin and cyrillic:
        return word.translate(_TO_CYRILLIC if cyrillic > latin else _TO_LATIN)
    return _SINGLE_LETTERS.get(word, word)


@lru_cache(maxsize=4096)
def split(header: str) -> tuple[str, str | None]:
    """A header's words in lower case, and its unit.

    >>> split("Плотность, г/см³")
    ('плотность', 't/m3')
    """
    seen = _UNSEEN.sub("", header[:200]).replace("№", " no ").replace("#", " no ")
    plain = unicodedata.normalize("NFKC", seen).casefold()
    plain = _PER_DRIVE.sub(r"\1 bpf", plain)
    plain = plain.replace("ё", "е").replace("%", " percent ").replace("°", " deg ")
    words = [_in_one_alphabet(word) for word in re.findall(r"[^\W_]+", plain)]
    if unit := SPELLINGS.get("".join(words)):
        return "", unit
    for end in range(len(words), 1, -1):
        for start in range(max(1, end - 5), end):
            unit = SPELLINGS.get("".join(words[start:end]))
            if unit and (words[start:end] != ["in"] or end == len(words)):  # “in” is inches only at the end
                return " ".join(words[:start] + words[end:]), unit
    return " ".join(words), None


def _phrasings(phrase: str) -> Iterator[str]:
    """As typed; without the words that change nothing; and with a word mended that a hyphen or a space broke."""
    words = phrase.split()
    forms = [words]
    for at in range(len(words) - 1) if len(words) <= 8 else ():
        if len(whole := words[at] + words[at + 1]) > 6:
            forms.append([*words[:at], whole, *words[at + 2 :]])
    for form in forms:
        yield " ".join(form)
        yield " ".join(word for word in form if not _FILLER.fullmatch(word))


@lru_cache(maxsize=4096)
def identify(words: str, unit: str | None) -> Header | None:
    for phrase in dict.fromkeys(_phrasings(words)):
        for name, rank, pattern in _compiled():
            if pattern.fullmatch(phrase):
                quantity = QUANTITIES.get({"east": "x", "north": "y"}.get(name, name))
                fits = bool(quantity and unit in quantity.factors) if unit else not _NEEDS_A_UNIT.fullmatch(phrase)
                of_particles = phrase.startswith("уд") and unit in ("t/m3", "kg/m3")  # its older meaning
                return Header(name, rank, unit) if fits and not of_particles else None
    if words == "v" and unit is None:
        return Header("vs", 2, None)
    letter = _WITH_A_UNIT.get(words)
    return Header(letter, 1, unit) if letter and unit in QUANTITIES[letter].factors else None


def recognise(header: str) -> Header | None:
    return identify(*split(header))


def quantity_named(header: str) -> str | None:
    """For the file readers, which tell a delimiter and an encoding by the headers that each would give."""
    found = recognise(header)
    return found.name if found else None

"""Which of the hazard options go together."""

from __future__ import annotations

from ...errors import InputError
from ...language import Text
from ...options.groups.hazard import HazardOptions
from ...seismic.hazard import OSR_PERIODS

_FORMS = (("osr",), ("osr_a", "osr_b", "osr_c"), ("pga",), ("ss", "s1"))
PERIODS = {f"osr_{letter}": years for letter, years in OSR_PERIODS.items()}
_THE_FORMS = Text(
    "Give one of: {--osr}; {--osr-a}, {--osr-b} and {--osr-c} with {--return-period}; {--pga}; {--ss} and {--s1}."
)


def is_intensity(name: str) -> bool:
    return name.startswith("osr")


def _given(options: HazardOptions) -> list[list[str]]:
    forms = ([name for name in form if getattr(options, name) is not None] for form in _FORMS)
    return [names for names in forms if names]


def hazard_is_given(options: HazardOptions) -> bool:
    return bool(_given(options))


def hazard_names(options: HazardOptions) -> list[str]:
    """The hazard options given, once it is sure that they make one whole form."""
    given = _given(options)
    if not given:
        raise InputError(Text("No hazard is given. {forms}", forms=_THE_FORMS))
    if len(given) > 1:
        raise InputError(Text("More than one hazard is given. {forms}", forms=_THE_FORMS))
    names, years = given[0], options.return_period
    if names in (["ss"], ["s1"]):
        raise InputError(Text("{--ss} and {--s1} are needed together."))
    if names[0] in PERIODS and len(names) > 1 and years is None:
        raise InputError(
            Text("{--return-period} is needed with several OSR maps. To use one map as it is, give it alone.")
        )
    if names[0] in PERIODS and len(names) == 1 and years not in (None, PERIODS[names[0]]):
        raise InputError(
            Text("{--return-period:{years:g}} needs at least two of {--osr-a}, {--osr-b} and {--osr-c}.", years=years)
        )
    if is_intensity(names[0]) and options.hazard_unit:
        raise InputError(Text("{--hazard-unit} is for accelerations; OSR intensity is in points."))
    return names


def fields_asked(options: HazardOptions, names: list[str]) -> dict[str, str]:
    """For each source the field that the user named, or nothing. A lone source's field may have a comma in it."""
    listed = options.hazard_field or ""
    asked = [each.strip() for each in (listed.split(",") if len(names) > 1 else [listed])]
    if len(asked) == 1:
        return dict.fromkeys(names, asked[0])
    if len(asked) != len(names):
        raise InputError(
            Text("{--hazard-field}: give one name, or one for each hazard source ({count}).", count=len(names))
        )
    return dict(zip(names, asked))

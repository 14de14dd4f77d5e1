"""The codes' files, and the envelope of many loads."""

import norms
import numpy as np
import pytest

from smzgeo.errors import InputError
from smzgeo.seismic.codes.code import Code, Ground
from smzgeo.seismic.codes.files import built_in, built_in_text, checked
from smzgeo.toml import parsed_toml

pytestmark = pytest.mark.oldest

# eurocodepy 2027.0.12: calc_elastic_spectrum for ag = 1, with its own tables of the classes A to E.
PEER_PERIODS = [0.03, 0.12, 0.28, 0.7, 1.5, 4]
EUROCODEPY = {
    "ec8-1": [
        [1.3, 2.2, 2.5, 1.42857, 0.66667, 0.125],
        [1.56, 2.64, 3.0, 2.14286, 1.0, 0.1875],
        [1.40875, 2.185, 2.875, 2.46429, 1.15, 0.21562],
        [1.65375, 2.565, 3.375, 3.375, 1.8, 0.3375],
        [1.82, 3.08, 3.5, 2.5, 1.16667, 0.21875],
    ],
    "ec8-2": [
        [1.9, 2.5, 2.23214, 0.89286, 0.33333, 0.04688],
        [2.565, 3.375, 3.01339, 1.20536, 0.45, 0.06328],
        [2.175, 3.75, 3.34821, 1.33929, 0.5, 0.07031],
        [2.61, 4.5, 4.5, 1.92857, 0.72, 0.10125],
        [3.04, 4.0, 3.57143, 1.42857, 0.53333, 0.075],
    ],
}


def loads(code, **known):
    count = len(next(iter(known.values())))
    usual = {**dict.fromkeys(Ground._fields, np.full(count, np.nan)), "ss": np.full(count, 2.5), "s1": np.ones(count)}
    return Code(code, built_in(code)).loads(Ground(**{**usual, **{k: np.array(v, float) for k, v in known.items()}}))


@pytest.mark.parametrize("code", EUROCODEPY)
def test_the_eurocode_against_eurocodepy(code):
    found = loads(code, vs30=[900, 500, 250, 150, 500], shallow=[0, 0, 0, 0, 1])
    assert found.fields()["site_class"] == list("ABCDE")
    assert np.array([found[row].spectrum(PEER_PERIODS) for row in range(5)]) == pytest.approx(
        np.array(EUROCODEPY[code]), abs=1e-5
    )


def test_the_classes_at_their_bounds():
    def classes(code, **known):
        return " ".join(loads(code, intensity=[8] * 6, **known).fields()["site_class"])

    assert classes("nehrp", vs30=[179, 180, 360 + 1e-12, 361, 761, 1501]) == "E D D C B A"
    assert classes("ec8-2", vs30=[179, 180, 360, 361, 800, 801]) == "D C C B B A"
    assert classes("sp14", vs30=[149, 150, 249, 250, 700, 701], rigidity=[2000] * 6) == "IV III III II II I"
    assert classes("sp14", rigidity=[199, 200, 349, 350, 1500, 1501], vs30=[900] * 6) == "IV III III II II I"


@pytest.mark.parametrize("name", "ABCDE")
def test_every_cell_of_nehrps_tables(name):
    vs30 = {"A": 1600, "B": 900, "C": 500, "D": 250, "E": 150}[name]
    ss, s1 = 0.25 * np.arange(1, 6), 0.1 * np.arange(1, 6)
    found = loads("nehrp", vs30=[vs30] * 5, ss=ss, s1=s1)
    assert found.pga == pytest.approx(0.4 * ss * norms.FA[name])
    assert [found[row].spectrum(2) for row in range(5)] == pytest.approx(s1 * norms.FV[name] / 2)


@pytest.mark.parametrize("code", norms.CODES)
def test_an_envelope_is_never_under_a_member_and_hardly_over_the_greatest(code):
    rng, periods = np.random.default_rng(0), np.append(0, np.geomspace(0.01, 10, 200))
    ss, s1, vs30 = rng.uniform(0.3, 1.2, 600), rng.uniform(0.2, 0.4, 600), rng.lognormal(5.8, 0.6, 600)
    each = loads(code, ss=ss, s1=s1, sa_short=ss, sa_1s=s1, vs30=vs30, intensity=rng.uniform(6, 9, 600))
    groups = rng.integers(-1, 8, 600)
    joined = each.by_group(groups, 9)
    for group in range(8):
        exact = np.max([each[place].spectrum(periods) for place in np.flatnonzero(groups == group)], axis=0)
        ratio = joined[group].spectrum(periods) / exact
        assert ratio.min() > 1 - 1e-12 and ratio.max() < 1.006 and joined.vs30[group] == vs30[groups == group].min()
    assert np.isnan(joined.pga[8]) and joined.fields()["site_class"][8] is None


@pytest.mark.parametrize(
    ("code", "old", "new", "said"),
    [
        ("sp14", "format_version = 1", "format_version = 2", "“format_version”: it needs a newer"),
        ("sp14", "format_version = 1", "", "“format_version”: it is missing"),
        ("sp14", "plateau = 2.5", "plateau = 2,5", "not valid TOML.*line"),
        ("sp14", "plateau = 2.5", 'plateau = "2.5"', "“spectrum.plateau”: '2.5' is not a number"),
        ("sp14", "plateau = 2.5", "plateau = nan", "“spectrum.plateau”: nan is not a number"),
        ("sp14", "floor = 0.8", "flor = 0.8", "“spectrum.flor”: no such key.*floor"),
        ("sp14", ", IV = 0.8", "", "“spectrum.tc.IV”: it is missing"),
        ("sp14", "III = 0.8", "III = 0.08", "“spectrum.tc”: in class III"),
        ("sp14", "III = 200", "III = 400", "“rigidity.from.III”: each class's bound"),
        ("sp14", "II = 250, ", "", "“vs30”: class II needs one bound"),
        ("sp14", "III = 150", "III = 150, IV = 100", "“vs30”: class IV takes no bound"),
        ("sp14", "9 = 0.4", "9 = 0.04", "“by_intensity.pga”: its values must rise"),
        ("sp14", "9 = 0.4", "9 = 400", "“by_intensity.pga.9”: 400 is not a number"),
        ("sp14", 'take = "greater"', 'take = "max"', "“by_intensity.take”: “max” is not one of"),
        ("sp14", '"III", "IV"]', '"II", "IV"]', "“classes”: expected 2 to 12 different"),
        ("sp14", "[by_intensity]", "[by_points]", "exactly one of these tables"),
        ("nehrp", "1.2, 1.2, 1.1,", "1.2, 1.1,", "“by_coefficients.fa.C”: the count of its values is 4, not 5"),
        ("nehrp", "td = 8.0", "tc = 0.5", "“spectrum.tc”: no such key"),
        ("ec8-1", "B = 1.2,", "B = -1.2,", "“by_soil_factor.s.B”: -1.2 is not a number"),
        ("ec8-1", "[5, 20]", "[20, 5]", "“shallow.depth”: its values must rise"),
        ("continuous", "checked = false\nratio", "ratio", "“vertical.checked”: it is missing"),
    ],
)
def test_a_bad_code_is_refused_by_key_and_cause(code, old, new, said):
    assert old in built_in_text(code)
    with pytest.raises(InputError, match=f"own.toml.*{said}"):
        checked(parsed_toml(built_in_text(code).replace(old, new), "own.toml"), "own.toml")


@pytest.mark.parametrize("code", norms.CODES)
def test_any_one_slip_is_refused_or_gives_a_spectrum(code):
    lines, refused = built_in_text(code).splitlines(), 0
    for number, line in enumerate(lines):
        key = line.partition(" = ")[0]
        for slip in ("", *(f"{key} = {value}" for value in ("[]", "{}", "3", '"x"', "[[1]]", "true", "{ A = [1] }"))):
            try:
                tables = checked(parsed_toml("\n".join([*lines[:number], slip, *lines[number + 1 :]]), "f"), "f")
            except InputError:
                refused += 1
                continue
            ground = Ground(*np.array([[0.5, 0.2, 8, 0.6, 0.3, 500, 270, 0]]).T)
            assert (Code("f", tables).loads(ground)[0].spectrum([0, 1, 9]) > 0).all(), slip
    assert refused > 4 * len(lines)

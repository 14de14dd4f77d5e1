import random

import pytest

from smzgeo import limits
from smzgeo.errors import InputError
from smzgeo.feedback import Feedback
from smzgeo.formats.tables.files import read_sheets
from smzgeo.geo.file_kinds import refuse_a_register
from smzgeo.survey.headers import quantity_named
from smzgeo.survey.join import Survey

pytestmark = pytest.mark.oldest

GEF = """#GEFID= 1, 1, 0
#TESTID= S1
#COLUMN= 5
#COLUMNINFO= 1, m (meter), sondeertrajectlengte, 1
#COLUMNINFO= 2, kPa, wrijving, lokaal, 3
#COLUMNINFO= 3, MPa, conusweerstand, 2
#COLUMNINFO= 4, graden, helling, 8
#COLUMNINFO= 5, m, diepte, 11
#COLUMNVOID= 3, 99.999
#COLUMNSEPARATOR= ;
#RECORDSEPARATOR= !
#XYID= 31000, 79578.38, 424838.97, 0.02, 0.02
#MEASUREMENTVAR= 13, 1.0, m, voorgeboord
#REPORTCODE= GEF-CPT-Report, 1, 1, 2
#LASTSCAN= 5
#EOH=
0.50;1;0.100;0;-0.50;!
1.00;30;2.705;1;-1.00;!
2.00;31;99.999;1;-1.99;!
3.00;40;4.000;1;-2.98;!
4.00;50;5.000;1;-3.97;!
"""


def group(name, headings, units, *rows):
    table = [f"GROUP|{name}", f"HEADING|{headings}", f"UNIT|{units}", *(f"DATA|{row}" for row in rows)]
    return "".join('"' + line.replace("|", '","') + '"\n' for line in table) + "\n"


AGS = (
    group("LOCA", "LOCA_ID|LOCA_NATE|LOCA_NATN|LOCA_GREF", "|m|m|", "1|523145|178456|OSGB", "007|523245|178556|OSGB")
    + group("ISPT", "LOCA_ID|ISPT_TOP|ISPT_NVAL|ISPT_REP", "|ft||", "1|2|3|", "1|10|20|", "1|20||50/30mm")
    + group("SCPT", "LOCA_ID|SCPT_DPTH|SCPT_RES|SCPT_FRES", "|m|MN/m2|kN/m2", "007|1|2.705|30", "007|2|4|40", "007|3||")
    + group("GEOL", "LOCA_ID|GEOL_TOP|GEOL_BASE|GEOL_DESC|GEOL_LEG", "|m|m||", '1|0|9|Clay, 6"" seams|201')
    + group("SAMP", "LOCA_ID", "", "1")
)


def sheets_of(folder, text, feedback=None, encoding="utf-8"):
    (folder / "file.txt").write_bytes(text.encode(encoding))
    return read_sheets(folder / "file.txt", None, feedback or Feedback(), quantity_named)


def survey_of(folder, text, encoding="utf-8"):
    feedback = Feedback()
    survey = Survey({"boreholes": sheets_of(folder, text, feedback, encoding)}, {}, {}, [], feedback)
    return survey, "\n".join(map(str, feedback.warnings))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_gef(tmp_path, encoding):
    survey, said = survey_of(tmp_path, GEF, encoding)
    (record,) = survey.records
    _, _, depths, readings, rows = record.soundings[0]
    assert (record.id, record.values["x"], survey.placing[0].sheet.crs) == ("S1", 79578.38, "EPSG:28992")
    assert (depths, rows) == ([1, 2.98, 3.97], [18, 20, 21]) and not survey.problems
    assert [(each.qc, each.fs) for each in readings] == [(2.705, 30), (4, 40), (5, 50)]
    assert "1 reading above the pre-excavated depth of 1 m" in said and "row 19" in said


def test_a_gef_cut_short_is_told(tmp_path):
    assert "cut short" in survey_of(tmp_path, GEF[: GEF.index("4.00;50")])[1]


def test_ags(tmp_path):
    survey, said = survey_of(tmp_path, AGS)
    spt, cpt = (record.soundings[0] for record in survey.records)
    assert [record.id for record in survey.records] == ["1", "007"] and not survey.problems
    assert survey.placing[0].sheet.crs == "EPSG:27700"
    assert spt[2] == pytest.approx([0.6096, 3.048, 6.096]) and [each.spt_n for each in spt[3]] == [3, 20, 50]
    assert [(each.qc, each.fs) for each in cpt[3]] == [(2.705, 30), (4, 40)]
    assert "not read: SAMP" in said and "row 19" in said


@pytest.mark.parametrize(
    ("given", "count"),
    [
        ({"NVAL": 35, "NPEN": 450}, 35),
        ({"NVAL": 35, "NPEN": 300}, 35),
        ({"NVAL": 0, "NPEN": 450}, 0),
        ({"REP": "6,8/8,9,9,9 N=35"}, 35),
        ({"REP": "N=45 (5,8/10,10,12,13 for 75mm)"}, 45),
        ({"NVAL": 10, "NPEN": 45}, 10),
        ({"NVAL": "25/30mm"}, "R"),
        ({"MAIN": 12, "NPEN": 450}, 12),
        ({"INC1": 1, "INC2": 2, "INC3": 3, "INC4": 3, "INC5": 4, "INC6": 4}, 14),
        ({"REP": "N=50 (4,5/50 for 225mm)"}, "R"),
        ({"REP": "25/30mm"}, "R"),
        ({"REP": "N>50"}, "R"),
        ({"NVAL": 30, "PEN3": 75, "PEN4": 20}, "R"),
        ({"NVAL": 30, "NPEN": 220}, "R"),
        ({"MAIN": 50, "NPEN": 380}, "R"),
        ({"SEAT": 25, "NVAL": 0, "NPEN": 40}, "R"),
        ({"MAIN": 8, "NPEN": 300}, "-"),
        ({"REP": "5,6,7,8"}, "-"),
        ({"REP": ""}, "-"),
    ],
)
def test_blow_counts(tmp_path, given, count):
    headings = "LOCA_ID|ISPT_TOP" + "".join(f"|ISPT_{name}" for name in given)
    text = group("ISPT", headings, "|m" + "|" * len(given), "|".join(map(str, ["A", 2, *given.values()])))
    assert sheets_of(tmp_path, text)[0].rows[0].cells == ["A", 2, count]


@pytest.mark.parametrize(
    ("text", "old", "new", "cause"),
    [
        (GEF, "3, MPa", "3, kN", "row 6: “kN” is not a known unit of qc"),
        (GEF, "3.00;40;4.000;1;", "3.00;40;", "row 20: values in the row: 4"),
        (GEF, "#EOH=", "", "#EOH"),
        (GEF, "GEF-CPT", "GEF-BORE", "row 14: .*GEF-BORE"),
        (GEF, "helling, 8", "helling, 2", "row 7: #COLUMNINFO repeats"),
        (GEF, "13, 1.0", "13, 9", "row 13: no reading lies below"),
        (AGS, '"MN/m2"', '"kN"', "row 16: “kN”"),
        (AGS, '"4","40"', '"4","4', "row 18: a quotation mark"),
        (AGS, '"4","40"', '"4"', "row 18: values in the row: 3"),
        (AGS, '"007","2"', '"","2"', "row 18: LOCA_ID is missing"),
        (AGS, '"GEOL"', '"ISPT"', "comes twice"),
        (AGS, '178556","OSGB', '178556","ITM', "several grids"),
        ('"**PROJ"\n"*PROJ_ID"\n', "", "", "AGS 3"),
    ],
    ids=lambda each: each[:12],
)
def test_faults_are_named(tmp_path, text, old, new, cause):
    with pytest.raises(InputError, match=f"file.txt.*{cause}"):
        sheets_of(tmp_path, text.replace(old, new))


@pytest.mark.parametrize(("text", "limit"), [(GEF, "GEF_BYTES"), (AGS, "AGS_BYTES")], ids=["gef", "ags"])
def test_size_limits(tmp_path, monkeypatch, text, limit):
    monkeypatch.setattr(limits, limit, 100)
    with pytest.raises(InputError, match="too large"):
        sheets_of(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('<a xmlns="http://www.broservices.nl/xsd/dscpt/1.1">', "BRO"),
        ("<extract_cadastral_plan_territory>", "Rosreestr"),
    ],
)
def test_registers_are_named(tmp_path, text, name):
    (tmp_path / "a.xml").write_text(text)
    for path in (tmp_path, tmp_path / "a.xml"):
        with pytest.raises(InputError, match=f"a.xml: {name} XML"):
            refuse_a_register(path)


@pytest.mark.parametrize("text", [GEF, AGS], ids=["gef", "ags"])
def test_damage_never_crashes(tmp_path, text):
    chance = random.Random(4)
    pieces = ["", '"', ",", ";", "\n", "#", "=", "!", "-", "0", "1e999", "inf", "nan", "\0", "é", "99999999999"]
    for _ in range(400):
        damaged = text
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(damaged))
            damaged = damaged[:at] + chance.choice(pieces) + damaged[at + chance.choice([0, 1, 1, 3, 30]) :]
        try:
            survey_of(tmp_path, damaged)
        except InputError as error:
            assert "file.txt" in str(error)

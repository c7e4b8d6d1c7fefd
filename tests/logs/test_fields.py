from datetime import date

import pytest

from robot.logs.unpacking.decoding import decode
from robot.logs.values.category import read_category
from robot.logs.values.fields import read_band, read_frequency, read_joined, read_report
from robot.logs.values.header import read_header
from robot.logs.values.times import Calendar, read_clock


@pytest.mark.parametrize(
    ("band", "words"),
    [
        ("6m", "50|6M|50150|50.150|6 metros"),
        ("4m", "70|70 MHz|70200"),
        ("2m", "144|145|2M|2 m|144300|144.300|144,300|144 MHz|144.300.000|144300000|1443000|144M"),
        ("70cm", "432|435|430 MHz|70CM|70 cm|432200|433,5"),
        ("23cm", "1.2G|1.2|1200|1296|1296200|1,3 GHz|23cm|1.296|1296.200|1.296.200|1,2GHz|1200 MHz"),
        ("13cm", "2.3G|2320|2,4 GHz"),
        ("9cm", "3.4G|3400"),
        ("3cm", "10G|10 GHz|10368|10368100"),
        (None, "|LOG|2|2014|59|20M|14200|3500|10120|CT1ZZA|²|1e9"),
    ],
)
def test_bands(band, words):
    assert {word: read_band(word) for word in words.split("|")} == dict.fromkeys(words.split("|"), band)


@pytest.mark.parametrize(
    ("word", "khz"),
    [("144", None), ("1296", None), ("1.2G", None), ("144,3", 144300), ("14200", 14200), ("7.1", 7100)],
)
def test_only_a_frequency_has_kilohertz(word, khz):
    assert read_frequency(word).khz == khz


@pytest.mark.parametrize(
    ("word", "report"),
    [("59", "59"), ("5nn", "599"), ("59a", "59A"), ("5/9", "59"), ("-7", "-07"), ("60", None), ("004", None)],
)
def test_reports(word, report):
    assert read_report(word) == report


@pytest.mark.parametrize(
    ("word", "parts"),
    [("59001", ("59", 1)), ("590004", ("59", 4)), ("591234", ("59", 1234)), ("579012", ("579", 12))],
)
def test_report_and_serial_in_one(word, parts):
    assert read_joined(word) == parts


@pytest.mark.parametrize(
    ("minutes", "words"),
    [
        (785, "1305|13:05|130559|13:05:59|13h05|13.05|1305Z|1:05 PM"),
        (545, "905|0905|9:05"),
        (1440, "2400"),
        (None, "2401|1360|13|"),
    ],
)
def test_clocks(minutes, words):
    assert {read_clock(word) for word in words.split("|")} == {minutes}


@pytest.mark.parametrize(
    "word",
    [
        "2014-07-12",
        "20140712",
        "12-07-2014",
        "07/12/2014",
        "12.7.14",
        "14-07-12",
        "140712",
        "120714",
        "12072014",
        "2014/7/12",
        "12-JUL-14",
        "12 de julho de 2014",
        "July 12, 2014",
        "12/7",
        "12",
    ],
)
def test_the_contest_settles_a_date(word):
    calendar = Calendar([word], (date(2014, 7, 12),))
    assert (calendar.day(word), calendar.doubtful) == (date(2014, 7, 12), None)


@pytest.mark.parametrize(
    ("words", "day", "doubtful"),
    [
        (["07/12/2014", "07/13/2014"], date(2014, 7, 12), None),
        (["05/07/2016", "05/08/2016"], date(2016, 5, 7), None),
        (["12/07/2014"], date(2014, 7, 12), "12/07/2014"),
        (["07/07/2014"], date(2014, 7, 7), None),
        (["140712"], date(2014, 7, 12), None),
    ],
)
def test_other_dates_settle_a_date(words, day, doubtful):
    calendar = Calendar(words, ())
    assert (calendar.day(words[0]), calendar.doubtful) == (day, doubtful)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("SINGLE-OP ALL LOW", ("single", None, False, None, True)),
        ("SINGLE-OP 2M PORTABLE", ("single", "portable", False, "2m", False)),
        ("MULTI-ONE 432", ("multi", None, False, "70cm", False)),
        ("SOSB", ("single", None, False, None, False)),
        ("MOMB", ("multi", None, False, None, True)),
        ("A. Individual", ("single", None, False, None, False)),
        ("B. Statii de club (3 op) mono sau multiband", ("multi", None, False, None, True)),
        ("CHECK LOG", (None, None, True, None, False)),
        ("Mono operador, estação fixa", ("single", "fixed", False, None, False)),
        ("Portátil multibanda", (None, "portable", False, None, True)),
        ("MULTI-OP 1.2G EXPEDITION", ("multi", "expedition", False, "23cm", False)),
        ("SINGLE-OP 6-HOURS OVER-50 50 W", ("single", None, False, None, False)),
    ],
)
def test_categories(text, expected):
    assert read_category(text) == expected


@pytest.mark.parametrize(
    ("text", "score"), [("338", 338), ("12.345 pontos", 12345), ("338 x 2 = 676", 676), ("não sei", None)]
)
def test_claimed_scores(text, score):
    assert read_header({"score": [text]}).claimed_score == score


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"],
)
def test_encodings(encoding):
    text = "NAME: João Simões da Conceição\n"
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize("text", ["NAME: JOÃO", "name = “Açores” – 1º €", "CALL: EAØZZ"])
def test_western_text_stays_western(text):
    assert decode(text.encode("cp1252")) == text


def test_other_alphabets_and_mixed_files():
    assert decode("TName=Ден на радиото".encode("cp1251")) == "TName=Ден на радиото"
    assert decode("Dvořák".encode("cp1250"), "cp1250") == "Dvořák"
    assert decode("NAME: João\n".encode() + "CLUB: Évora\n".encode("cp1252")) == "NAME: João\nCLUB: Évora\n"

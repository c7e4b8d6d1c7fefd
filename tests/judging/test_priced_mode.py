"""What a line that names only a family of modes gets under a factor for one of them."""

import pytest

from robot.judging.inspection.one_log import inspect_log
from tests.judging.test_scoring import rules_of
from tests.logs.samples import cabrillo, read

LINE = "QSO: 144 {} 2014-07-12 1305 CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IN50QR"  # 112 km
EDI = "[REG1TEST;1]\nPCall=CT1ZZA\nPWWLo=IN51QR\nPBand=144\n140712;1305;CT2ZZB;7;59;1;59;4;;IN50QR;;;;;"


@pytest.mark.parametrize(
    ("logged", "admitted", "doubled", "score", "told"),
    [
        ("PH", [], ["SSB"], 224, True),
        ("PH", [], ["FM"], 112, True),
        ("FM", [], ["FM"], 224, False),
        ("SSB", [], ["FM"], 112, False),
        ("PH", [], ["SSB", "FM"], 224, False),
        ("PH", [], ["CW"], 112, False),
        ("PH", ["FM", "CW"], ["FM"], 224, False),
        ("PH", ["SSB", "CW"], ["SSB"], 224, False),
        ("7", [], ["DIGITAL"], 224, False),
        ("7", [], ["RTTY"], 224, False),
        ("RY", [], ["DIGITAL"], 112, False),
    ],
)
def test_a_factor_for_a_mode(logged, admitted, doubled, score, told):
    rules = rules_of(f"modes = {admitted}\nscoring.factors = [{{ modes = {doubled}, times = 2 }}]")
    inspection = inspect_log(read(EDI if logged == "7" else cabrillo(LINE.format(logged))), rules)
    assert inspection.claimed.total.score == score
    assert [p.code for p in inspection.problems if p.severity != "note"] == ["phone-as-ssb"] * told

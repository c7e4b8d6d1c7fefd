import pytest

from robot.logs.cabrillo.write import to_cabrillo
from tests.logs.samples import ADIF, EDI, HEAD, LINES, SHEET, cabrillo, read


def tagged(tags):
    return cabrillo(*LINES, head=HEAD + "".join(f"CATEGORY{tag}\n" for tag in tags.split("|")))


def edi(lines):
    return EDI.replace("PBand", f"{lines}\nPBand")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (tagged("-TRANSMITTER: SINGLE|-OPERATOR: MULTI-OP"), {"operators": "multi"}),
        (tagged("-TRANSMITTER: MULTI|-BAND: SINGLE|-STATION: CLUB"), {"operators": None}),
        (tagged(": MULTI-SINGLE ALL HIGH"), {"operators": "multi", "power": "high", "all_bands": True}),
        (tagged("-POWER: 50|-TIME: 144|-OVERLAY: OVER-50"), {"band": None, "watts": 50, "power": "low"}),
        (tagged("-BAND: 432|-OVERLAY: ALL|-MODE: ALL"), {"band": "70cm", "all_bands": False}),
        (tagged("-OVERLAY: HOME-BREW|-ASSISTED: CHECKED"), {"station": None, "checklog": False}),
        (tagged("-OPERATOR: SINGLE-OP 2M QRP"), {"operators": "single", "band": "2m", "power": "qrp"}),
        (tagged("-OPERATOR: SINGLE-OP|-STATION: CHECKLOG"), {"checklog": True}),
        (tagged("-TIME: 6-HOURS|-STATION: ROVER-LIMITED"), {"hours": 6, "rover": True}),
        (tagged("-TIME: 5"), {"hours": 5, "rover": False}),
        (tagged("-TRANSMITTER: SWL"), {"listener": True}),
        (edi("PSect=SO-LP 6H\nSPowe=400"), {"power": "low", "watts": 400, "hours": 6}),
        (edi("PSect=MO\nSPowe=1,5 kW"), {"power": "high", "watts": 1500, "hours": None}),
        (edi("SPowe=1.000 W"), {"watts": 1000}),
        (edi("SPowe=100"), {"power": "low"}),
        (edi("SPowe=101"), {"power": "high"}),
        (edi("SPowe=2.5w"), {"power": "qrp", "watts": 2.5}),
        (edi("SPowe=QRP"), {"power": "qrp", "watts": None}),
        (edi("SPowe=GS35B"), {"power": None}),
        (edi("SPowe=0\nPSect=SWL"), {"power": None, "listener": True}),
        (ADIF.replace("<EOR>", "<TX_PWR:1>5<EOR>", 1).replace(" <EOR>", "<TX_PWR:2>50<EOR>"), {"watts": 50}),
        ("Potência;5 W\nCategoria;Individual 6 horas\n" + SHEET, {"power": "qrp", "hours": 6}),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, dict) else "",
)
def test_each_tag_has_its_own_meaning_and_keeps_it_as_cabrillo(text, expected):
    log = read(text)
    for header in (log.header, read(to_cabrillo(log)).header):
        assert {name: getattr(header, name) for name in expected} == expected

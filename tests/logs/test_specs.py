"""What Cabrillo 3, REG1TEST and ADIF 3.1 say, where a reader can get it wrong."""

import re

import pytest

from robot.logs.cabrillo.write import to_cabrillo
from robot.logs.limits import MAX_GARBLED_LINES
from robot.logs.values.fields import read_mode, read_report
from tests.logs.samples import (
    ADIF,
    CABRILLO,
    EDI,
    LINES,
    QSOS,
    SHEET,
    cabrillo,
    essence,
    find,
    problems,
    read,
)

DIGITAL = """
ARDOP ATV CHIP CLO CONTESTI DIGITALVOICE DOMINO DYNAMIC FAX FSK441 FT8 HELL ISCAT JT4 JT6M JT9 JT44 JT65
MFSK MSK144 MTONE MT63 OLIVIA OPERA PAC PAX PKT PSK PSK2K Q15 QRA64 ROS RTTYM SSTV T10 THOR THRB TOR V4 VOI
WINMOR WSPR AMTORFEC C4FM CHIP64 CHIP128 DOMINOF DSTAR FMHELL FSK31 GTOR HELL80 HFSK JT4A JT4G JT65A JT65C
MFSK8 MFSK16 PAC2 PAC3 PAX2 PSK10 PSK31 PSK63F PSK125 PSKAM10 PSKFEC31 PSKHELL QPSK125 THRBX 8PSK125FL
8PSK1200F DMR DOM-M DOM88 DOMINOEX FREEDV FSKH105 FSKHELL FSQCALL FST4 FST4W FT4 HELLX5 ISCAT-A JS8 JT9-30
JT9E_FAST JT65B2 JTMS M17 MFSK128L NAVTEX OLIVIA_16/500 OPERA-QSO PAC4 PSK63RC32 PSK1000RC2 Q65 QRA64E
ROS-EME SIM31 SITORB SLOWHELL THOR-M THOR25X4 THRBX4 THROB2 VARA_FM_1200
"""


def test_adifs_modes_and_submodes():
    assert [name for name in DIGITAL.split() if read_mode(name.replace("_", " ")) != "DIGITAL"] == []
    assert [read_mode(name) for name in ("PCW", "ASCI", "LSB", "SCAMP_OO", "JT2ZZ")] == [
        "CW",
        "RTTY",
        "SSB",
        "DIGITAL",
        None,
    ]


@pytest.mark.parametrize(
    ("fields", "mode", "told"),
    [
        ("<MODE:3>FSK<SUBMODE:10>SCAMP_FAST", "DIGITAL", []),
        ("<MODE:4>MFSK<SUBMODE:3>NEW", "DIGITAL", []),
        ("<SUBMODE:3>USB", "SSB", []),
        ("<MODE:3>FT8<SUBMODE:3>USB", "DIGITAL", ["two-modes"]),
    ],
)
def test_mode_and_submode(fields, mode, told):
    log = read(ADIF.replace("<MODE:3>SSB", fields))
    assert (log.qsos[0].mode, [*problems(log)]) == (mode, told)


def test_a_report_with_its_roger():
    assert [read_report(word) for word in ("R27", "r 38", "R-09", "R+3", "R1")] == [
        "27",
        "38",
        "-09",
        "+03",
        None,
    ]


def with_text(name, text):
    return ADIF.replace("<BAND", f"<{name}:{len(text)}>{text} <BAND")


@pytest.mark.parametrize(
    "text",
    [
        with_text("COMMENT", "not <CALL:6>CT9ZZX"),
        with_text("NOTES", "ends with <EOR> or <eoh>, they say"),
        with_text("NOTES", "a\nQSO: 144 PH 2014-07-12\n<GRIDSQUARE:6>IN60AA\nb"),
        with_text("QSLMSG", "João <MODE:2>AM"),
        ADIF.replace(" <EOR>", " <COMMENT:7>a <EOR> <EOR>"),
        ADIF.replace(" <EOR>", " <NAME:12>Иванов <EOR>"),
        ADIF.replace(" <EOR>", " <COMMENT:40>shortened <EOR>"),
        ADIF.replace(" <", " and then, <"),
        ADIF.replace(" <", ", <"),
        ADIF.replace("CT2ZZB", "CT2ZZB-tnx").replace(">4 ", ">4th "),
        ADIF.replace("<GRIDSQUARE:6>IM58JR", "<GRIDSQUARE:4>IM58jr"),
        "START-OF-LOG: 3.0\nCALLSIGN: CT1ZZA/P\n" + ADIF,
        ADIF.replace(" <", "; 12 <"),
        ADIF.replace(" <QSO_DATE", "worked <QSO_DATE"),
        ADIF.replace("<GRIDSQUARE:6>", "<GRIDSQUARE:0>").replace("<SRX:3>", "<SRX:1>"),
        ADIF.replace("QSO_DATE:", "QSO_DATE_OFF:").replace("TIME_ON", "TIME_OFF"),
        ADIF.replace("<EOR>", "<SWL:1>N<QSO_COMPLETE:1>Y<EOR>"),
    ],
    ids=range(17),
)
def test_a_value_is_as_long_as_its_tag_says(text):
    log = read(text)
    assert (essence(log), log.problems) == (QSOS, ())


def test_adx():
    records = re.sub(r"<(\w+):\d+>(\S+)", r"<\1>\n \2\n</\1>", ADIF.partition("<EOH>")[2])
    records = re.sub(
        r"<GRIDSQUARE>\s*(\w+)\s*</GRIDSQUARE>",
        r'<APP PROGRAMID="N1MM" FIELDNAME="EXCHANGE1" TYPE="S">\1</APP>',
        records,
    )
    extra = (
        "<MY_NAME_INTL>Jo&#227;o &amp; Ana</MY_NAME_INTL><NOTES><![CDATA[<CALL>CT9ZZX</CALL>]]></NOTES><QTH/>"
    )
    log = read(
        '<?xml version="1.0"?>\n<ADX xmlns="x"><HEADER><USERDEF FIELDID="1">CALL</USERDEF></HEADER><RECORDS>'
        "<!-- <RECORD><CALL>CT9ZZY</CALL></RECORD> -->"
        + records.replace("<CALL>", "<RECORD><CALL>").replace("<EOR>", f"{extra}</RECORD>")
        + "</RECORDS></ADX>"
    )
    assert (essence(log), log.header.name, log.problems) == (QSOS, "João & Ana", ())


@pytest.mark.parametrize("mark", ["<QSO_COMPLETE:1>N", "<APP_DXLOG_XQSO:1>Y", "<APP_TR4W_CLAIMEDQSO:1>0"])
def test_a_qso_that_is_not_claimed(mark):
    assert [qso.excluded for qso in read(ADIF.replace("<EOR>", f"{mark}<EOR>", 1)).qsos] == [
        True,
        False,
        False,
    ]


@pytest.mark.parametrize("mark", ["<SWL:1>y", "<QSO_COMPLETE:3>NIL"])
def test_a_record_that_is_no_qso(mark):
    log = read(ADIF.replace("<EOR>", f"{mark}<EOR>", 1))
    assert (essence(log), log.header.listener, problems(log)) == (QSOS[1:], False, {"only-heard": (3,)})


@pytest.mark.parametrize(
    "line",
    [
        *(
            LINES[0].replace("QSO:", tag)
            for tag in ("X-DEL:", "x-old", "X-QSO-OLD:", "X-Q:", "DUPE:", "QTC:")
        ),
        "X-CALLSIGN: CT9ZZX",
        "QSO: freq  mo date       time call          rst exch1  call          rst exch2 t",
        "QSO: ***** ** yyyy-mm-dd nnnn ************* nnn ****** ************* nnn ****** n",
        "QSO: Freq. Modo Data Hora Indicativo RS Nº Locator Indicativo RS Nº Locator",
        "QSO: 144 PH yyyy-mm-dd hhmm MYCALL 59 001 LOC CALL 59 nnn LOC",
        "QSO: ----- -- ---------- ---- ------",
        "QSO: ==============================",
        "QSO: 12345 12 1234567890 1234 1234567890123 123",
        "000000000111111111122222222223333333333",
        "123456789012345678901234567890123456789",
    ],
)
@pytest.mark.parametrize("at", [0, 1])
def test_cabrillo_lines_that_are_no_qso(line, at):
    log = read(cabrillo(*LINES[:at], line, *LINES[at:]))
    assert (log.call, essence(log)) == ("CT1ZZA/P", QSOS)
    assert problems(log).keys() <= {"skipped-text", "not-a-qso"}


def test_a_line_added_above_the_first_belongs_to_the_log():
    text = "CALLSIGN: CT1ZZA\n" + cabrillo(*LINES, head="START-OF-LOG: 3.0\n").replace("CT1ZZA/P", "")
    assert [read(text, pasted=pasted).call for pasted in (False, True)] == ["CT1ZZA"] * 2


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("=", ": ", None),
        ("=", " = ", None),
        ("PBand=144 MHz\n[Remarks]", "[Remarks]\nPBand=144 MHz", None),
        ("[Remarks]", "[Remarks]\nPCall=CT9ZZX\nPBand=432 MHz\n[see below]", None),
        ("[Remarks]", "[Remarks]\n140712;1500;CT9ZZX;1;59;004;59;001;;IM58AA;1;;;;", "record-in-remarks"),
        ("[Remarks]", "[Remarks]\n140712;1305;CT2ZZB;strong signal", None),
        ("[END;]", "[Logger's own]\nPCall=CT9ZZX\na;b;c;d;e;f;g;h;1", None),
        (";3]", ";3]\nDate;Time;Call;Mode;RST;Nr;RST;Nr;Exch;WWL;Pts", "skipped-text"),
        (";3]", ";3]\n------;----;----;-;--;---;--;---;;------;-", None),
    ],
)
def test_edis_sections(old, new, told):
    log = read(EDI.replace(old, new))
    assert (log.call, essence(log), [*problems(log)]) == ("CT1ZZA/P", QSOS, [told] if told else [])


@pytest.mark.parametrize(
    ("text", "modes"),
    [
        (CABRILLO, "AM FM SSB"),
        (CABRILLO.replace("PH", "SSB"), "SSB"),
        (CABRILLO.replace("PH", "SSB").replace("FM", "PH"), "SSB"),
        (SHEET.replace("SSB", "Fonia"), "AM FM SSB"),
        (ADIF, "SSB"),
        (EDI, "SSB"),
        (EDI.replace("CT2ZZB;1", "CT2ZZB;7"), "DIGITAL RTTY"),
    ],
    ids=range(7),
)
def test_a_family_of_modes_is_kept_apart_from_its_member(text, modes):
    log = read(text)
    assert [" ".join(sorted(each.qsos[0].modes)) for each in (log, read(to_cabrillo(log)))] == [modes] * 2


def test_junk_is_refused_and_costs_no_other_log():
    junk = cabrillo(*["QSO: 144 PH x"] * (MAX_GARBLED_LINES + 100))
    refused, log = find(junk + CABRILLO.replace("1305", "9999"))
    assert (refused.problem.code, len(log.qsos)) == ("too-garbled", 3)

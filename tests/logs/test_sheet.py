from datetime import date, datetime, time

import pytest

from robot.logs.model import Hints
from robot.resources import TEMPLATES
from tests.logs.samples import CABRILLO, QSOS, SHEET, at, essence, find, problems, read, refusal, workbook

TITLES, HEADINGS, *ROWS = SHEET.replace("\n", "|", 1).splitlines()
TITLES = TITLES.replace("|", "\n")


def sheet(headings=HEADINGS, rows=ROWS, titles=TITLES):
    return "\n".join([titles, headings, *rows])


def test_a_clean_sheet():
    log = read(SHEET)
    assert (log.call, log.format, essence(log), log.problems) == ("CT1ZZA/P", "sheet", QSOS, ())
    assert [qso.line for qso in log.qsos] == [4, 5, 6]


@pytest.mark.parametrize(
    "headings",
    [
        "Date;Time (UTC);Band;Mode;Call sign;RST sent;Nr sent;RST rcvd;Nr rcvd;Grid",
        "QSO_DATE;TIME_ON;FREQ;MODE;CALL;RST_SENT;STX;RST_RCVD;SRX;GRIDSQUARE",
        "date;utc;MHz;mode;station;SentRST;Sent #;RcvdRST;Rcvd #;WWL",
        "DATA;HORA;FREQUÊNCIA;MODO;ESTAÇÃO;RS;N.º;RS;N.º;QTH",
        ";;;;;Enviado;;Recebido;;\nData;Hora;Banda;Modo;Indicativo;RST;Nº;RST;Nº;Locator",
        "Data;Hora;Banda;Modo;Indicativo;Enviado;;Recebido;;\n;;;;;RST;Nº;RST;Nº;Locator",
        "UTC;;Banda;Modo;Indicativo;Enviado;;Recebido;;\nData;Hora;;;;RST;Nº;RST;Nº;Locator",
        "Data;Hora 24h;Banda (144/432);Emissão;Indicativo;RST;Nº (001...);RST;Nº;Locator (ex. IN51QR)",
        "Data;Hora;Banda;Modo;Indicativo;RST emissão;Nº emissão;RST receção;Nº receção;Locator",
        "Fecha;Hora;Banda;Modalidad;Corresponsal;RST;Nº;RST;Nº;Locator",
        'Data;"Hora\nUTC";Banda;Modo;Indicativo;"RST\nTX";"Nº\nTX";RST RX;Nº RX;QTH Locator',
    ],
)
def test_headings(headings):
    log = read(sheet(headings))
    assert (essence(log), log.problems) == (QSOS, ())


def test_received_before_sent_and_numbered_rows():
    headings = ";;;;;;Recebido;;;Enviado\nNº;Data;Hora;Banda;Modo;Indicativo;RST;Nº;Loc;RST;Nº"
    assert essence(read(sheet(headings, ["7;12/07/2014;13:05;2;SSB;CT2ZZB;59;4;IM58JR;59;1"]))) == QSOS[:1]


def test_a_whole_exchange_in_one_cell():
    headings = "Data/Hora;Banda;Modo;Indicativo;Enviado;Recebido"
    assert essence(read(sheet(headings, ["2014-07-12 13:05;2m;SSB;CT2ZZB;59001;59 004 IM58JR"]))) == QSOS[:1]


@pytest.mark.parametrize(
    "text",
    [
        SHEET.replace(";", ","),
        SHEET.replace("CT2ZZB", "CT2ZZB (Rui)").replace("EA1ZZC/P", "ea1zzc p").replace("CS7", "CS7 "),
        SHEET.replace(";", "\t"),
        "sep=;\n" + SHEET.replace("\n", ";;\n;;;;\n") + "Total;;;;3;;;;;620",
        "\n".join(",".join(f'"{cell}"' for cell in line.split(";")) for line in SHEET.splitlines()),
        SHEET.replace("12/07/2014", "41832").replace("13:05", "0,545138889").replace("13:10", "13.1"),
        SHEET.replace("12/07/2014;13:10;144", '";1310;"').replace("12/07/2014;14:20;144", ";14h20;"),
        SHEET.replace("13:05", "1:05:00 p. m.").replace("14:20", "2:20 p.m."),
        SHEET.replace("12/07/2014", "sábado, 12 de julho de 2014"),
        SHEET.replace("12/07/2014", "Saturday, July 12, 2014"),
        SHEET + ";;144;SSB;;59;4;59;;\n",
        sheet(titles="Log de CT1ZZA/P em IN51QR"),
        sheet(titles="Indicativo:;;CT1ZZA/P;Locator: IN51QR;Data:;12/07/2014"),
        "<html><table>"
        + "".join(f"<tr>\n<td>{r.replace(';', '</td> <td>')}</td></tr>" for r in SHEET.split("\n")),
    ],
)
def test_disguises(text):
    log = read(text)
    assert (log.call, essence(log)) == ("CT1ZZA/P", QSOS)
    assert all(problem.severity == "note" for problem in log.problems)


def test_date_and_band_in_the_title():
    rows = ["23:50;CT2ZZB;IM58JR", "5;CT2ZZC;IM58JR", "432 MHz", "0:10;CT2ZZB;IM58JR"]
    log = read(sheet("Hora;Indicativo;Locator", rows, "Concurso 144 MHz, 12 e 13 de julho de 2014"), Hints())
    assert [(q.time, q.band) for q in log.qsos] == [
        (at(23, 50), "2m"),
        (at(0, 5, 13), "2m"),
        (at(0, 10, 13), "70cm"),
    ]


def test_no_date_at_all():
    text = sheet("Hora;Banda;Indicativo", ["13:05;144;CT2ZZB"])
    assert problems(read(text, Hints())) == {"missing-date": (4,)}
    assert problems(read(text, Hints(days=(date(2014, 7, 12), date(2014, 7, 13))))) == {"date-guessed": (4,)}


def test_a_workbook_with_a_cover_and_a_sheet_for_each_band():
    headings = ["Data", "Hora", "Modo", "Indicativo", "RST", "Nº", "RST", "Nº", "Locator"]
    row = [date(2014, 7, 12), time(13, 5), "SSB", "CT2ZZB", 59, 1, 59.0, 4, "IM58JR"]
    late = [None, datetime.fromisoformat("2014-07-12 13:04:59.999"), *row[2:]]
    cover = [["Indicativo", "CT1ZZA/P"], ["Locator", "IN51QR"]]
    two, seventy = find(
        workbook({"Capa": cover, "144": [[], headings, row], "70 cm": [headings, late], "1296": [headings]})
    )
    assert (two.file, two.call, essence(two), two.qsos[0].line) == ("a.log/144", "CT1ZZA/P", QSOS[:1], 3)
    assert "CT2ZZB" in two.text.split("\n")[2]
    assert essence(seventy) == [(at(13, 5), "70cm", *QSOS[0][2:])]


def test_cabrillo_opened_in_excel():
    assert essence(read(workbook({"Folha1": [line.split() for line in CABRILLO.splitlines()]}))) == QSOS


@pytest.mark.parametrize(("name", "delimiter"), [("log-pt.csv", ";"), ("log-en.csv", ",")])
def test_the_templates(name, delimiter):
    blank = (TEMPLATES / "sheet" / name).read_bytes()
    assert refusal(blank) == ("empty-log", True)
    lines = blank.decode().splitlines()
    for index, value in enumerate(
        ["CT1ZZA/P", "IN51QR", "João", "portátil", "ARAM", "a@example.org", "91", "Rua"]
    ):
        lines[index] = lines[index].replace(delimiter, delimiter + value, 1)
    log = read("\n".join(lines + [row.replace(";", delimiter) for row in ROWS]))
    assert (log.call, essence(log), log.problems) == ("CT1ZZA/P", QSOS, ())
    header = log.header
    assert (header.name, header.station, header.operators, header.phone) == ("João", "portable", None, "91")


def test_day_and_month_exchanged_by_excel():
    log = read(SHEET.replace("12/07/2014", "2014-12-07"))
    assert (essence(log), problems(log)) == (QSOS, {"day-and-month-exchanged": (4, 5, 6)})


def local_time(log):
    return [(each.severity, each.facts["text"]) for each in log.problems if each.code == "local-time"]


@pytest.mark.parametrize(
    "heading",
    [
        "Hora local", "Local time", "LocalTime", "Hora legal", "Hora de Brasília", "Horário (BRT)", "Hora PT",
        "Hora peninsular", "Hora (UTC+1)", "Time GMT-03:00", "Hora local (UTC-3)",
    ],
)  # fmt: skip
def test_local_time_is_read_as_it_stands_with_a_warning(heading):
    log = read(sheet(HEADINGS.replace("Hora", heading)))
    assert (essence(log), local_time(log)) == (QSOS, [("warning", heading)])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (sheet(titles=TITLES + "\nHorário de Brasília"), "Horário de Brasília"),
        (sheet(titles=TITLES + "\nFuso;UTC-3"), "UTC-3"),
        (sheet(titles=TITLES + "\nAll times are local"), "All times are local"),
        (sheet(HEADINGS + "\n;(local)"), "Hora (local)"),
        (SHEET.replace("Data;Hora", "Data/Hora local").replace("2014;", "2014 "), "Data/Hora local"),
    ],
)
def test_local_time_said_elsewhere(text, words):
    log = read(text)
    assert (essence(log), local_time(log)) == (QSOS, [("warning", words)])


@pytest.mark.parametrize(
    "text",
    [
        sheet(HEADINGS.replace("Hora", "Hora UTC (local -1)")),
        sheet(HEADINGS.replace("Hora", "Hora UTC+0")),
        sheet(HEADINGS + ";Local"),
        sheet(titles=TITLES + "\nLocal;Lisboa"),
        sheet(titles=TITLES + "\nInício às 13:00 UTC, 14:00 hora local"),
    ],
)
def test_no_local_time(text):
    log = read(text)
    assert (essence(log), log.problems) == (QSOS, ())


@pytest.mark.parametrize(
    "headings",
    [
        "Data local;Hora local;Data UTC;Hora UTC;{}",
        "Data PT;Hora PT;Data;Hora;{}",
        "Data;Hora;Data UTC;UTC;{}",
        "Data final;Hora final;Data inicial;Hora inicial;{}",
        "Data;Hora;Data;Hora;{}\nlocal;local;UTC;UTC",
    ],
)
def test_the_better_of_two_dates_and_times(headings):
    rows = [f"13/07/2014;00:30;{row}" for row in ROWS]
    log = read(sheet(headings.format(HEADINGS.removeprefix("Data;Hora;")), rows))
    assert (essence(log), local_time(log)) == (QSOS, [])


def test_a_first_qso_is_no_second_row_of_headings():
    log = read(sheet(HEADINGS + ";QSL env.;QSL rec.", [row + ";N;N" for row in ROWS]))
    assert (essence(log), log.problems) == (QSOS, ())


def test_a_logbook_s_other_columns_are_no_exchange():
    headings = "PROP_MODE;" + HEADINGS + ";TX PWR;Antena RX"
    log = read(sheet(headings, [f"TR;{row};50;9" for row in ROWS]))
    assert (essence(log), log.problems) == (QSOS, ())


@pytest.mark.parametrize(
    "titles",
    [
        "Mi indicativo:;CT1ZZA/P;Mi locator:;IN51QR",
        "Your call;CT1ZZA/P\nYour locator;IN51QR",
    ],
)
def test_labels(titles):
    log = read(sheet(titles=titles))
    assert (log.call, essence(log), log.problems) == ("CT1ZZA/P", QSOS, ())


def test_labels_with_their_values_below():
    log = read(sheet(titles="Indicativo;Locator;Clube;Categoria\nCT1ZZA/P;IN51QR;;Multioperador"))
    assert (log.call, essence(log), log.problems) == ("CT1ZZA/P", QSOS, ())
    assert (log.header.operators, log.header.club) == ("multi", None)


def test_vhf_and_uhf_as_bands():
    headings, row = "Hora;Indicativo;Banda", "13:05;CT2ZZB"
    log = read(sheet(headings, [row + ";vhf", "UHF", row, "Banda VHF", row]))
    assert [qso.band for qso in log.qsos] == ["2m", "70cm", "2m"]
    rows = [line.split(";") for line in sheet(headings, [row]).splitlines()]
    assert [log.bands for log in find(workbook({"VHF": rows, "UHF": rows}))] == [("2m",), ("70cm",)]

import re

import pytest
from cabrillo.parser import parse_log_text

from robot.logs.cabrillo.write import to_cabrillo
from robot.logs.model import Hints
from tests.logs.samples import essence, read
from tests.real_logs import LOGS, needs_real_logs

pytestmark = needs_real_logs


@pytest.fixture(scope="module")
def logs():
    return {path.stem: read(path.read_bytes(), Hints()) for path in LOGS.iterdir()}


def test_every_qso_line_is_read(logs):
    assert (len(logs), sum(len(log.qsos) for log in logs.values())) == (130, 3500)
    for name, log in logs.items():
        lines = (LOGS / f"{name}.edi").read_bytes().split(b"\n")
        assert [q.line for q in log.qsos] == [
            n for n, line in enumerate(lines, 1) if re.match(rb"\d{6,8};", line)
        ]
        assert f"{log.call.replace('/', '-')}_{log.bands[0]}" == name
        assert all(q.time and q.call and q.sent.serial and q.received.serial is not None for q in log.qsos)


def test_every_log_converts(logs):
    for log in logs.values():
        text = to_cabrillo(log, public=True)
        assert len(parse_log_text(text).qso) == len(log.qsos)
        assert essence(read(text)) == sorted(essence(log), key=lambda qso: qso[0])


def test_the_known_quirks(logs):
    assert (logs["YO5OJC_2m"].qsos[0].sent.serial, logs["YO5OJC_2m"].qsos[0].received.serial) == (90, 1)
    assert logs["YO5QCD_2m"].qsos[0].sent[:2] == ("59", 1)
    assert logs["LZ1IQ_2m"].qsos[0].received.serial == 11
    assert (20, "KN33GY") in [qso.received[1:] for qso in logs["YO3VZ_2m"].qsos]
    assert {"Y07NK", "YOKDX/P"} <= {qso.call for qso in logs["YR5W_2m"].qsos}

"""The same two QSOs, typed in each logger's layout. docs/formats.md says where each layout comes from."""

from pathlib import Path

import pytest

from tests.logs.samples import at, read

FILES = sorted((Path(__file__).parents[1] / "fixtures" / "loggers").iterdir())


@pytest.mark.parametrize("path", FILES, ids=[path.name for path in FILES])
def test_a_loggers_export(path):
    log = read(path.read_bytes())
    assert (log.call, log.bands, log.problems) == ("CT1ZZA", ("2m",), ())
    assert [(qso.time, qso.sent, qso.call, qso.received) for qso in log.qsos] == [
        (at(13, 5), ("59", 1, "IN51QR"), "CT2ZZB", ("57", 4, "IM58JR")),
        (at(13, 10), ("59", 2, "IN51QR"), "EA1ZZC/P", ("57", 12, "IN52PF")),
    ]
    assert {qso.mode for qso in log.qsos} == {"DIGITAL" if path.stem == "wsjtx" else "SSB"}

"""Logs as release 1.0.0 stored them, when PH was kept as SSB."""

import json
import zlib

import pytest

from robot.store.documents import LOG
from tests.logs.samples import ADIF, CABRILLO, EDI, SHEET, read


def stored_by_first_release(log):
    document = json.loads(zlib.decompress(LOG.pack(log)))
    for qso in document["qsos"]:
        del qso["loose_mode"]
    return zlib.compress(json.dumps(document).encode())


@pytest.mark.parametrize(
    ("text", "loose"),
    [
        (CABRILLO, [True, False, False]),
        (CABRILLO + 'SOAPBOX: "loose_mode":', [True, False, False]),
        (CABRILLO.replace(" FM ", " SSB "), [True, False, False]),
        (EDI.replace("P;6;", "P;7;"), [False, True, False]),
        (SHEET.replace("SSB", "Fonia").replace("FM", ""), [True, True, False]),
        (ADIF, [False, False, False]),
    ],
    ids=["cabrillo", "key-in-text", "ssb-spelt-out", "edi", "sheet", "adif"],
)
def test_the_stored_text_tells_which_lines_named_a_family_of_modes(text, loose):
    assert [qso.loose_mode for qso in LOG.unpack(stored_by_first_release(read(text))).qsos] == loose


def test_a_log_stored_since_is_left_as_it_was_read():
    log = read(CABRILLO.replace("GRID-", "X-PH-MEANS: SSB\nGRID-"))
    assert not LOG.unpack(LOG.pack(log)).qsos[0].loose_mode

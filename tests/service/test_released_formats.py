"""Each released format's database holds the same small contest, which every later version must open whole."""

import shutil
from pathlib import Path

import pytest

from robot.service.contest import DATABASE
from robot.service.intake.stored_mail import stored_log
from robot.service.results.scoring import judge_stored
from robot.service.results.website import write_site

DATABASES = sorted((Path(__file__).parents[1] / "fixtures" / "databases").glob("*.db"))
SCORES = {"CT1ZZA": 782, "CT2ZYB": 560, "EA1ZXC": 670}


@pytest.mark.parametrize("stored", DATABASES, ids=[path.stem for path in DATABASES])
def test_a_released_database_opens_whole(club, stored):
    shutil.copy(stored, club.folder / DATABASE)
    contest = club.set_up().contest
    assert (club.state, club.statuses) == ("provisional", ["superseded", *["accepted"] * 3, "held"])
    assert "NAME: João Simões" in stored_log(contest, "2014-0001").data.decode()
    with contest.database.reading() as session:
        entries = judge_stored(contest, session).results.entries
    assert {station: entry.tally().score for station, entry in entries.items()} == SCORES

    write_site(contest)
    assert {entry["call"]: entry["score"] for entry in club.published["entries"]} == SCORES
    pages = " ".join(page.read_text(encoding="utf-8") for page in contest.site.glob("*.html"))
    for kept in ("A gravação prova o QSO", "Tem razão", "12345", "João Simões"):
        assert kept in pages

"""A volunteer's ordinary slips: Back, a second tab, a stale page, a wrong file."""

import io
import re
import tomllib
from datetime import timedelta

import pytest

from robot.resources import TEMPLATES
from robot.service.intake.paper import PaperRow

PAPER, WRITE, SETTINGS = "/desk/logs/paper", "/desk/mail/write", "/desk/settings"
QUESTION, ANSWER = "/desk/mail/7", "/desk/mail/7/answer"


def test_english_has_one_word_for_a_doubt():
    for path in (TEMPLATES / "words").glob("*.toml"):
        for key, versions in tomllib.loads(path.read_text(encoding="utf-8")).items():
            assert not re.search(r"(?i)\bflag", re.sub(r"\{.*?\}", "", versions["en"])), key


def test_a_typist_is_never_told_to_send_the_log_again_or_to_mend_a_file(organizer):
    good = PaperRow("12/07/2014", "13:05", "2m", "FM", "CT1ZZA", "59", "1", "59", "1", "IN51QR")
    slips = [{name: text} for name in PaperRow._fields for text in ("", "?x")]
    slips += [{"day": "13/07/2015"}, {"locator": "RR73"}, {"time": "09:00"}]

    def check(*rows):
        cells = {f"qso-{name}": [getattr(row, name) for row in rows] for name in PaperRow._fields}
        return organizer.submit(PAPER, call="CT9ZUF", locator="IM12NP", received="19/07/2014", **cells)

    together = check(good, *(good._replace(**slip) for slip in slips))
    entered = organizer.send(together, PAPER, enter="1")
    assert "“?x” is not a time" in entered.text
    for page in (together, entered, *(check(good._replace(**slip)) for slip in slips)):
        assert page.status == 200
        assert not re.findall(r"(?i).{40}(?:\bsend\b|\bexport|column|remarks)", page.text)


@pytest.mark.parametrize(("path", "action", "mails"), [(WRITE, WRITE, 5), (QUESTION, ANSWER, 1)])
def test_a_letter_sent_again_after_back_goes_once(organizer, club, path, action, mails):
    def send():
        return organizer.submit(path, action, subject="Prizes", text="On Sunday.")

    send()
    assert "already been done" in send().text
    assert len(club.replies()) == mails
    club.now += timedelta(hours=2)  # a reminder
    send()
    assert len(club.replies()) == mails


def test_an_old_tab_of_the_settings_does_not_take_back_a_new_deadline_unasked(organizer):
    old, dates = organizer.get(SETTINGS), f"{SETTINGS}/dates"
    organizer.submit(SETTINGS, dates, deadline="27/07/2014")
    told = organizer.send(old, dates, name="Minho")
    assert ("nothing was saved" in told.text, "27 July 2014" in told.text) == (True, True)
    assert "The change is saved" in organizer.send(old, f"{SETTINGS}/jury").text
    assert organizer.send(told, dates, deadline="27/07/2014").form(dates)["name"] == "Minho"


def test_a_form_outlives_the_link_that_a_restart_opens(organizer):
    half_written = organizer.get(WRITE)
    organizer.at_the_computer()
    assert organizer.send(half_written, WRITE, subject="Prizes", text="On Sunday.").path == "/desk/mail"


@pytest.mark.parametrize("typed", ["", "CT1ZZA"])
def test_no_link_is_promised_for_what_is_not_an_address(organizer, typed):
    assert organizer.another().submit("/desk/sign-in", address=typed).invalid == ["address"]


def test_a_tab_reopened_where_its_form_had_posted_leads_back(organizer):
    for path, page in {f"{SETTINGS}/dates": SETTINGS, ANSWER: QUESTION, "/desk/decide": "/desk/jury"}.items():
        assert organizer.get(path).path == page


def test_a_stale_page_says_that_its_work_is_done(organizer):
    leave = organizer.get(organizer.get("/desk/").link("/desk/doubts/")).link("action=dismiss")
    organizer.submit(leave, reason="No harm")
    assert "no longer open" in organizer.get(leave).text
    proposal = organizer.get("/desk/publish")
    organizer.submit("/desk/publish")
    assert organizer.send(proposal, "/desk/publish").path == "/desk/results"


def test_a_wrong_file_is_not_announced_as_entered(organizer):
    page = organizer.submit("/desk/logs/upload", file=(io.BytesIO(b"%PDF-1.4"), "a.pdf"))
    assert ("Entered" in page.text, "meant for the entrant" in page.text) == (False, True)


def test_a_log_is_found_by_its_portable_call(organizer):
    assert "/desk/logs/2014-0001" in organizer.get("/desk/logs?find=ct1zza/p").links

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

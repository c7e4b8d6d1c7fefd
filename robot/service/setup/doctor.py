"""Try everything that the service needs, and name the cure for each fault."""

import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from robot.errors import BadSettingsError, FailedError, RobotError, SetupError
from robot.judging.scoring.examples import failed_examples
from robot.mail.addresses import new_message_id
from robot.mail.imap import Fetched, open_mailbox
from robot.mail.providers import provider_for
from robot.mail.smtp import Refused, open_sender
from robot.reports.publication import Publication, State
from robot.reports.site.build import build_site
from robot.reports.words import utc
from robot.service.contest import Contest, open_contest
from robot.service.sending.outbox import as_mail, letter_from
from robot.service.setup.accounts import account_for, check_settings
from robot.store.backup import is_sound

_CLOCK_SLACK = timedelta(minutes=5)
_LEAST_FREE_BYTES = 100 << 20
_ECHO_SECONDS = 15


@dataclass(frozen=True, slots=True)
class Check:
    name: str
    passed: bool
    message: str
    in_setup: bool = False  # the fault is in a file that the organizer wrote


def examine(config_path: Path, send_test: bool) -> Iterator[Check]:
    contest = open_contest(config_path)
    yield Check("Configuration", True, str(contest.config_path))
    trials: dict[str, Callable[[], str]] = {
        "Rules": partial(_rules, contest),
        "Storage": partial(_storage, contest),
        "Site": partial(_site, contest),
        "IMAP": partial(_imap, contest),
        "SMTP": partial(_smtp, contest),
        "Clock": partial(_clock, contest),
    }
    if send_test:
        trials["Test mail"] = partial(_test_mail, contest)
    failed: set[str] = set()
    with closing(contest.database):
        for name, trial in trials.items():
            if {"Clock": {"IMAP"}, "Test mail": {"SMTP"}}.get(name, set()) & failed:
                continue
            try:
                yield Check(name, True, trial())
            except (RobotError, OSError) as error:
                failed.add(name)
                provider = provider_for(contest.config.smtp.sender)
                login = provider and getattr(error, "fault", None) == "login"
                advice = f" {provider.password_help}" if provider and login else ""
                yield Check(name, False, f"{error}{advice}", isinstance(error, SetupError))


def _rules(contest: Contest) -> str:
    rules = contest.rules
    if failures := failed_examples(rules):
        raise BadSettingsError("setup.examples-fail", mistakes=" ".join(failures))
    tense = "were" if contest.clock() >= rules.closes() else "are"
    return f"{rules.name}. Logs {tense} due before {rules.closes():%Y-%m-%d %H:%M} UTC."


def _storage(contest: Contest) -> str:
    if not is_sound(contest.database.path):
        raise FailedError("setup.database-damaged")
    with contest.database.writing() as session:
        session.connection()
    free = shutil.disk_usage(contest.folder).free
    if free < _LEAST_FREE_BYTES:
        raise FailedError("setup.disk-nearly-full", megabytes=free >> 20)
    return f"{contest.database.path.name} is sound, and {free >> 20:,} MB are free."


def _site(contest: Contest) -> str:

    site = contest.config.site
    logo = site.logo and contest.folder / site.logo
    with tempfile.TemporaryDirectory() as scratch:
        trial = Publication(
            contest.rules, contest.language, State.OPEN, logo=logo, templates=contest.templates
        )
        build_site(trial, Path(scratch))
    upload = "`upload_command` will upload it" if site.upload_command else "there is no `upload_command`"
    return f"It can be built; {upload}."


def _imap(contest: Contest) -> str:
    settings = contest.config.imap
    check_settings(settings, contest.folder)
    with open_mailbox(account_for(settings, contest.folder)) as mailbox:
        folders = mailbox.folders(settings.folders, settings.spam)
        for folder in folders:
            next(mailbox.new_mail(folder, None, contest.clock(), 0), None)
    return f"Logged in to {settings.host}. Folders to read: {', '.join(folders)}."


def _smtp(contest: Contest) -> str:
    settings = contest.config.smtp
    check_settings(settings, contest.folder)
    # A refusal of the recipient alone says nothing against the account.
    with open_sender(account_for(settings, contest.folder)) as sender, suppress(Refused):
        sender.try_sender(settings.sender)
    return f"{'Logged in' if settings.user else 'Connected'} to {settings.host}."


def _clock(contest: Contest) -> str:
    now = contest.clock()
    if future := _arrivals(contest, now + _CLOCK_SLACK):
        latest = max(mail.received for mail in future)
        raise FailedError("setup.mail-from-future", time=utc(latest))
    return f"{now:%Y-%m-%d %H:%M} UTC, and no mail is newer. A test mail compares it with the server's."


def _test_mail(contest: Contest) -> str:
    smtp, sent = contest.config.smtp, contest.clock()
    letter, organizers = letter_from(contest, "test", [contest.words]), contest.config.organizer.emails
    ids = {recipient: new_message_id(smtp.sender) for recipient in (*organizers, smtp.sender)}
    with open_sender(account_for(smtp, contest.folder)) as sender:
        for recipient, message_id in ids.items():
            sender.send(smtp.sender, recipient, as_mail(contest, letter, recipient, message_id))
    done = f"Sent to {', '.join(organizers)}: check that it arrived, and not as spam."
    for _ in range(_ECHO_SECONDS // 3):
        for mail in _arrivals(contest, sent - timedelta(days=1)):
            if ids[smtp.sender].encode() in mail.data:
                if abs(mail.received - sent) > _CLOCK_SLACK:
                    raise FailedError("setup.clocks-differ", time=utc(mail.received))
                return f"{done} A copy came back to the mailbox, and the clocks agree."
        time.sleep(3)
    return f"{done} No copy has reached the mailbox yet, so the clocks were not compared."


def _arrivals(contest: Contest, since: datetime) -> list[Fetched]:
    with open_mailbox(account_for(contest.config.imap, contest.folder)) as mailbox:
        found = [item for folder in mailbox.folders() for item in mailbox.new_mail(folder, None, since, 0)]
    return [item for item in found if isinstance(item, Fetched)]

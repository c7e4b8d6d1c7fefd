"""The groups of fields that set-up and the settings share: each is read into `Changes`, or filled in."""

from dataclasses import replace
from datetime import UTC, datetime
from itertools import count, takewhile
from pathlib import Path

from robot.desk.form import Form
from robot.errors import BadInputError
from robot.mail.providers import provider_for
from robot.reports.rulebook import last_minute
from robot.rules.model import Rules
from robot.service.config import Config
from robot.service.setup.accounts import account_for
from robot.service.setup.bases import server_for
from robot.service.setup.settings import Changes
from robot.service.setup.typed import read_address, read_addresses, read_calls, read_day, read_time

PLACES = {"periods": "end0"}


def period_numbers(form: Form) -> list[int]:
    return list(takewhile(lambda number: f"start{number}" in form.typed, count()))


def with_dates(form: Form, changes: Changes) -> Changes:
    with form.checking("name"):
        changes = replace(changes, name=" ".join(form.required("name").split()))
    periods = []
    for number in period_numbers(form) or [0]:
        fields = (f"start{number}", f"end{number}")
        times: list[datetime] = []
        for field in fields if number == 0 or any(form[field] for field in fields) else ():
            with form.checking(field):
                times.append(read_time(form.required(field)))
        if len(times) == len(fields):
            with form.checking(fields[1]):
                if times[1] <= times[0]:
                    raise BadInputError("settings.period-backwards")
                periods.append((times[0], times[1]))
    with form.checking("deadline"):
        changes = replace(changes, deadline=read_day(form.required("deadline")))
    return replace(changes, periods=tuple(periods))


def with_people(form: Form, changes: Changes) -> Changes:
    with form.checking("organizers"):
        changes = replace(changes, organizers=read_addresses(form.required("organizers")))
    with form.checking("jury_emails"):
        changes = replace(changes, jury_emails=read_addresses(form["jury_emails"]))
    with form.checking("jury_calls"):
        changes = replace(changes, jury_calls=read_calls(form["jury_calls"]))
    return changes  # noqa: RET504 (`checking` may have skipped that assignment)


def with_mailbox(form: Form, changes: Changes) -> Changes:
    with form.checking("mailbox"):
        mailbox = read_address(form.required("mailbox"))
        with form.checking("imap"):
            changes = replace(changes, imap=server_for(mailbox, form["imap"], "imap"))
        with form.checking("smtp"):
            changes = replace(changes, smtp=server_for(mailbox, form["smtp"], "smtp"))
        changes = replace(changes, mailbox=mailbox)
    return replace(changes, password=form.typed.get("password"))  # as typed: it may end in a space


def dates_of(rules: Rules) -> dict[str, object]:
    fields: dict[str, object] = {
        "name": rules.name,
        "deadline": f"{last_minute(rules.closes()).astimezone(rules.zone):%d/%m/%Y}",
    }
    for number, period in enumerate(rules.periods):
        fields[f"start{number}"] = f"{period.start.astimezone(UTC):%d/%m/%Y %H:%M}"
        fields[f"end{number}"] = f"{period.end.astimezone(UTC):%d/%m/%Y %H:%M}"
    return fields


def people_of(config: Config, rules: Rules) -> dict[str, object]:
    return {
        "organizers": ", ".join(config.organizer.emails),
        "jury_emails": ", ".join(config.jury.emails),
        "jury_calls": ", ".join(rules.not_competing),
    }


def mailbox_of(config: Config) -> dict[str, object]:
    """A known provider's servers are left blank, so that they follow the address."""
    fields: dict[str, object] = {"mailbox": config.smtp.sender}
    provider = provider_for(config.smtp.sender)
    usual = (
        {(s.host, s.port) for s in (provider.imap, provider.smtp)} if provider and not provider.oauth else ()
    )
    for table, settings in (("imap", config.imap), ("smtp", config.smtp)):
        account = account_for(settings, Path())
        fields[table] = "" if (account.host, account.port) in usual else f"{account.host}:{account.port}"
    return fields

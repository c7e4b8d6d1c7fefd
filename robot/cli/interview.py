"""The questions of `init`, asked where no flag answers them, and again if an answer will not do."""

import re
import sys
from collections.abc import Callable
from datetime import date, datetime, timedelta
from typing import TypeVar

import typer

from robot.cli import terminal
from robot.cli.options import read_moment
from robot.errors import SetupError
from robot.mail.account import Security
from robot.mail.addresses import is_address
from robot.mail.providers import PROVIDERS, Provider, Server, provider_for
from robot.rules.language import Language
from robot.rules.loader import load_rules, preset_names
from robot.rules.model import Rules

Answer = TypeVar("Answer")


def ask(question: str, flag: str, default: str | None = None) -> str:
    try:
        return str(typer.prompt(question, default=default)).strip()
    except typer.Abort:
        if sys.stdin.isatty():
            raise
        if default is None:
            raise SetupError(f"\nThere is nobody to ask. Add {flag}.") from None
        return default


def _until_valid(
    question: str, flag: str, read: Callable[[str], Answer], default: str | None = None
) -> Answer:
    while True:
        text = ask(question, flag, default)
        try:
            return read(text)
        except SetupError as error:
            terminal.warn(str(error))


def base_rules(given: str | None) -> tuple[str, Rules]:
    def read(name: str) -> tuple[str, Rules]:
        return name, load_rules(name)

    question = "Rules to start from (a preset, or a file)"
    if not given:
        terminal.say("The presets:\n" + "\n".join(f"  {name}" for name in preset_names()))
    return read(given) if given else _until_valid(question, "--rules", read)


def periods(
    starts: list[str] | None, ends: list[str] | None, base: Rules
) -> tuple[tuple[datetime, datetime], ...]:
    if starts or ends:
        if len(starts or ()) != len(ends or ()):
            raise SetupError("Give one --end for each --start.")
        return tuple((_utc(start), _utc(end)) for start, end in zip(starts or (), ends or (), strict=True))
    count = len(base.periods) or 1
    names = [f"Period {number} " if count > 1 else "The contest " for number in range(1, count + 1)]
    return tuple(map(_period, names))


def _period(name: str) -> tuple[datetime, datetime]:
    start = _until_valid(f"{name}starts (UTC, like 2027-07-10 13:00)", "--start", _utc)

    def read_end(text: str) -> datetime:
        if (end := _utc(text)) <= start:
            raise SetupError("That is not after the start.")
        return end

    return start, _until_valid(f"{name}ends (UTC, like 2027-07-10 24:00)", "--end", read_end)


def _utc(text: str) -> datetime:
    if ":" not in text:
        raise SetupError(f'"{text}" has no time of day. Write it like "2027-07-10 13:00".')
    # Rule books write midnight as 24:00.
    midnight = re.sub(r"(?<=[ T])24:00", "00:00", text)
    return read_moment(midnight, "The period") + timedelta(days=midnight != text)


def deadline(given: str | None, base: Rules) -> date | None:
    def read(text: str) -> date:
        try:
            return date.fromisoformat(text)
        except ValueError:
            raise SetupError(f'The deadline "{text}" is not a date. Write it like 2027-07-18.') from None

    if given:
        return read(given)
    if isinstance(base.deadline, timedelta):
        return None
    return _until_valid("Last day for logs (like 2027-07-18)", "--deadline", read)


def language() -> Language:
    def read(text: str) -> Language:
        if text not in list(Language):
            raise SetupError(f"Choose one of {', '.join(Language)}.")
        return Language(text)

    return _until_valid(
        f"Language of the mails and the site ({', '.join(Language)})", "--language", read, "en"
    )


def timezone(spoken: Language) -> str:
    return ask("Time zone of the deadline", "--timezone", spoken.traits.zone)


def address(question: str, flag: str) -> str:
    def read(text: str) -> str:
        if not is_address(text):
            raise SetupError(f'"{text}" is not an e-mail address. Write one like logs@example.org.')
        return text

    return _until_valid(question, flag, read)


def servers(
    mailbox: str, provider: str | None, imap: str | None, smtp: str | None
) -> tuple[Provider | None, Server, Server]:
    if provider and provider.lower() not in PROVIDERS:
        raise SetupError(
            f"--provider is one of {', '.join(PROVIDERS)}. For any other, give --imap and --smtp."
        )
    known = PROVIDERS[provider.lower()] if provider else provider_for(mailbox)
    if known:
        return known, _server(imap, 993) if imap else known.imap, _server(smtp, 465) if smtp else known.smtp
    domain = mailbox.rpartition("@")[2]
    imap = imap or ask("IMAP server, as host or host:port", "--imap", f"imap.{domain}")
    smtp = smtp or ask("SMTP server, as host or host:port", "--smtp", f"smtp.{domain}")
    return None, _server(imap, 993), _server(smtp, 465)


def _server(text: str, usual_port: int) -> Server:
    host, _, port = text.partition(":")
    if port and not port.isdecimal():
        raise SetupError(f'"{text}" is not a server. Write it like mail.example.org or mail.example.org:587.')
    number = int(port or usual_port)
    return Server(host, number, Security.STARTTLS if number in (25, 143, 587) else Security.TLS)

"""Options that several commands share."""

from datetime import UTC, date, datetime, time, tzinfo
from pathlib import Path
from typing import Annotated

import typer

from robot.errors import SetupError

CONFIG = Path("config.toml")
ConfigOption = Annotated[Path, typer.Option("--config", metavar="FILE", help="The contest's configuration.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]
RulesOption = Annotated[str | None, typer.Option("--rules", metavar="R", help="A preset or a rules file.")]


def read_moment(text: str, option: str, zone: tzinfo = UTC) -> datetime:
    """A date alone is its noon, which falls on the same side of any deadline as the day does."""
    text = text.strip()
    try:
        moment = (
            datetime.combine(date.fromisoformat(text), time(12))
            if len(text) == 10
            else datetime.fromisoformat(text)
        )
    except ValueError:
        raise SetupError(
            f'{option}: "{text}" is not a date. Write 2027-07-18, or "2027-07-18 21:30" (add Z for UTC).'
        ) from None
    return moment if moment.tzinfo else moment.replace(tzinfo=zone)

"""What was typed into a form, and the message beside each field that will not do."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from robot.errors import BadInputError, RobotError
from robot.reports.words import Words

WHOLE = ""  # the place of a message that is about no one field


class Form:
    def __init__(self, typed: Mapping[str, str], words: Words) -> None:
        self.typed, self._words = dict(typed), words
        self.errors: dict[str, str] = {}

    def __getitem__(self, field: str) -> str:
        return self.typed.get(field, "").replace("\r\n", "\n").strip()

    def required(self, field: str) -> str:
        if not self[field]:
            raise BadInputError("desk.required")
        return self[field]

    def number(self, field: str) -> int | None:
        return int(self[field]) if self[field].isdecimal() and len(self[field]) < 10 else None

    def suggest(self, values: Mapping[str, object]) -> None:
        """For the fields that were not sent."""
        self.typed = {
            name: "" if value is None else str(value) for name, value in values.items()
        } | self.typed

    @contextmanager
    def checking(self, field: str = WHOLE, places: Mapping[str, str] | None = None) -> Iterator[None]:
        """An error lands beside the field that it names, else this one. `places` moves a code or a field."""
        try:
            yield
        except RobotError as error:
            named, moved = str(error.facts.get("field") or field), places or {}
            place = moved.get(error.code, moved.get(named, named))
            self.errors.setdefault(place, self._words.error(error))

"""Failures that a user can mend. Each names the cause and the cure.

A use case raises a coded error: `NotFoundError("jury.no-decision", number=3)`. Its sentences are the table
`no-decision` of templates/words/errors/jury.toml. Each front end words the code and the facts for its own
users; `str` of the error is the terminal's wording, which may name commands and flags.
"""

import tomllib
from collections.abc import Mapping
from functools import cache
from types import MappingProxyType

from jinja2 import StrictUndefined, Template

from robot.resources import TEMPLATES


class RobotError(Exception):
    """A job could not be done. The command exits with status 1."""

    code = "common.other"  # only its message says more
    facts: Mapping[str, object] = MappingProxyType({})


class SetupError(RobotError):
    """Wrong usage, configuration or rules. The command exits with status 2."""


class CodedError(RobotError):
    def __init__(self, code: str, /, **facts: object) -> None:
        area, _, name = code.partition(".")
        texts = _sentences(area)[name]
        sentence = _filled(texts["en"], facts)
        super().__init__(_filled(texts.get("terminal", "{{ sentence }}"), {**facts, "sentence": sentence}))
        self.code, self.facts = code, facts

    def __reduce__(self) -> tuple[object, ...]:
        """For pickle and copy, which would call the class with the message in place of the code."""
        return _bare, (type(self), self.args), vars(self)


class NotFoundError(CodedError, SetupError):
    """What was named is not on file."""


class BadInputError(CodedError, SetupError):
    """What was typed cannot be used."""


class BadSettingsError(CodedError, SetupError):
    """The fault is in the contest's folder: its configuration, rules or database."""


class NotNowError(CodedError):
    """The contest is not in a state for it."""


class FailedError(CodedError):
    """Something outside the robot did not work."""


def _bare(kind: type[CodedError], args: tuple[object, ...]) -> CodedError:
    return kind.__new__(kind, *args)


@cache
def _sentences(area: str) -> Mapping[str, Mapping[str, str]]:
    return tomllib.loads((TEMPLATES / "words" / "errors" / f"{area}.toml").read_text(encoding="utf-8"))


def _filled(text: str, facts: Mapping[str, object]) -> str:
    template: Template = Template(text, undefined=StrictUndefined)
    return template.render(facts)

"""Jinja environments: the contest's own templates first, then the shipped ones."""

from functools import cache, partial

from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape

from robot.reports.sums import Sums
from robot.reports.words import Words


@cache
def environment(words: Words) -> Environment:
    """Templates get `t` for sentences, `sums` for scores, and the filters of Words. Markup is escaped."""
    jinja = Environment(
        loader=FileSystemLoader(words.folders, encoding="utf-8-sig"),
        autoescape=select_autoescape(["html", "svg"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    jinja.filters.update(words.filters)
    jinja.globals.update(t=words, language=words.language, sums=partial(Sums, words))
    return jinja

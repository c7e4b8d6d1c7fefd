"""Which languages a station is written to in."""

from robot.radio.call import station_of, visited_prefix
from robot.radio.country import Country, load_countries
from robot.rules.language import Language

_SPOKEN_IN = {prefix: language for language in Language for prefix in language.traits.countries.split()}


def home_of(call: str, country: Country | None) -> Country | None:
    """`country` is where the call operates. A visitor reads the language of its own licence."""
    return load_countries().country_of(station_of(call)) if visited_prefix(call) else country


def own_language(country: Country | None, language: Language) -> Language | None:
    """The country's language, where we have it."""
    spoken = _SPOKEN_IN.get(country.prefix) if country else None
    return language if spoken and spoken.family == language.family else spoken


def speaks(country: Country | None, language: Language) -> bool:
    """English is taken to be everyone's second language."""
    return language is Language.EN or own_language(country, language) is language


def languages_for(country: Country | None, language: Language) -> tuple[Language, ...]:
    """In a contest of that `language`. The last is the one that the station is surest to read."""
    own = own_language(country, language)
    if language is Language.EN:  # an international contest: every subject and first line is in English
        return (language, own) if own and own is not language else (language,)
    return (own,) if own else (language, Language.EN)


def language_of(call: str, country: Country | None, language: Language) -> Language:
    """For what has only one: a diploma, or a station's page."""
    return languages_for(home_of(call, country), language)[-1]

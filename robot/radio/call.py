"""Call signs. They are upper-case strings, because a contest compares millions of them."""

import re

from robot.memo import memo

# A prefix with at least one letter, a digit, and a suffix that ends in a letter.
_HOME_CALL = re.compile(r"(?:[A-Z]{1,2}|[0-9][A-Z]{1,2}|[A-Z][0-9])[0-9]{1,4}[A-Z0-9]{0,6}[A-Z]")
_CALL = re.compile(r"(?:[A-Z0-9]{1,4}/)?[A-Z0-9]{3,12}(?:/[A-Z0-9]{1,4}){0,2}")
_WAYS_OF_OPERATING = frozenset({"P", "M", "MM", "AM", "A", "QRP", "QRPP", "R", "LH", "B", "J"})
# An Argentine station away from home adds its province's letter: LU0ZZA/F is not in France.
_PROVINCE = re.compile(r"^((?:L[O-W]|A[YZ])[0-9][A-Z]+)/[A-Y](?=/|$)")  # /Z is Antarctica


@memo
def station_of(call: str) -> str:
    """The call without /P, /QRP, a district or a country prefix: CT9/DL1ZZA/P is DL1ZZA."""
    if "/" not in call:
        return call
    home = max(reversed(call.split("/")), key=lambda part: (bool(_HOME_CALL.fullmatch(part)), len(part)))
    return station_of(home)  # one object for each station


@memo
def is_call(text: str) -> bool:
    """Whether a licence could have been issued for this call."""
    return bool(_CALL.fullmatch(text) and _HOME_CALL.fullmatch(station_of(text)))


def is_portable(call: str) -> bool:
    return "P" in call.split("/")[1:]


def visited_prefix(call: str) -> str | None:
    """The country prefix of a station abroad: CT9 for both CT9/DL1ZZA and DL1ZZA/CT9."""
    if "/" not in call:
        return None
    parts = _PROVINCE.sub(r"\1", call).split("/")
    home = parts.index(station_of(call))
    if home:
        return parts[0]
    # P3 is "portable in district 3", not Cyprus.
    suffixes = (p for p in parts[1:] if p not in _WAYS_OF_OPERATING and not re.fullmatch(r"P?\d*", p))
    return next(suffixes, None)

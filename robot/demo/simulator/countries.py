"""The country and the prefix of a made-up call."""

# Each country's main prefix, and how the calls begin that the places issue there.
_ISSUED = {
    "CT": "CT CS",
    "CT3": "CT3 CT9",
    "CU": "CU CT8",
    "CX": "CX",
    "DL": "DF DG DJ DK DL DO",
    "EA": "EA EB",
    "F": "F",
    "G": "G M",
    "I": "I",
    "K": "K W",
    "LU": "LW",
    "OE": "OE",
    "OK": "OK",
    "OM": "OM",
    "ON": "ON",
    "PA": "PA PE",
    "PY": "PP PU PY",
    "SP": "SP SQ",
    "YO": "YO",
}
_COUNTRIES = {start: country for country, starts in _ISSUED.items() for start in starts.split()}


def country_of(call: str) -> str | None:
    return next((_COUNTRIES[call[:n]] for n in (3, 2, 1) if call[:n] in _COUNTRIES), None)


def prefix_of(call: str) -> str:
    return call.rstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")

"""What a log says about its station, under the labels of any format."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from robot.logs.model import Header, Operators, StationKind
from robot.logs.values.fields import (
    bands_named,
    call_in,
    capitals,
    folded,
    one_line,
    read_band,
    read_locator,
)
from robot.memo import memo
from robot.radio.band import Band
from robot.radio.call import is_call
from robot.radio.locator import is_locator

Topic = Literal[
    "call", "operator", "locator", "place", "name", "contest", "club", "category", "band", "score",
    "email", "phone", "address", "remarks", "date", "mode",
]  # fmt: skip
Entries = dict[Topic, list[str]]

_LABELS: dict[Topic, str] = {
    "call": "callsign call pcall mycall stationcallsign indicativo indicativodechamada indicativodaestacao "
    "meuindicativo estacao station callused",
    "operator": "operators operator rcall operador operadores",
    "locator": "gridlocator locator pwwlo grid gridsquare mygridsquare mygrid mylocator qthlocator qthloc "
    "loc wwl wwloc qra localizador quadricula meulocator xgridlocator xlocator",
    "place": "location qth pexch arrlsection",  # some loggers put the locator here
    "name": "name rname myname nome nombre operatorname nomedooperador nomecompleto",
    "contest": "contest tname contestid contestname concurso conteste",
    "club": "club pclub clube associacao clubname",
    "category": "category psect categoria section seccao xcategory",
    "band": "band pband banda faixa frequencia xband",
    "score": "claimedscore ctosc score pontuacao pontuacaoreclamada pontuacaofinal",
    "email": "email rhbbs mail xemail correioeletronico correioelectronico",
    "phone": "phone rphon xphone telephone tel telefone telemovel celular tlm contacto contato",
    "address": "address radr1 radr2 rpoco rcity rcoun morada endereco codigopostal localidade cidade cep",
    "remarks": "soapbox remarks comments notes observacoes obs comentarios notas",
    "date": "date tdate data dia",
    "mode": "mode modo",
}
_TOPICS = {label: topic for topic, labels in _LABELS.items() for label in labels.split()}

_CHECKLOG = re.compile(r"\b(?:check|chk|control|verificacao|conferencia)")
_MULTI = re.compile(r"\b(?:multi(?! ?band)|mo(?:[sma]b|[lh]p)?\b|m[ms2]\b|clube?\b|[2-9] op)")
_SINGLE = re.compile(
    r"\b(?:(?:single|mono)(?! ?band| \w+ multi ?band)|so(?:[sma]b|[lh]p)?\b|individual|operador unico|1 op)"
)
_ALL_BANDS = re.compile(r"\b(?:all\b|allband|[sm]o[ma]b\b|multi ?band|todas\b|vhf 3 band)")
_STATIONS = {
    StationKind.EXPEDITION: re.compile(r"\b(?:dx)?(?:expedi|pedition)"),
    StationKind.PORTABLE: re.compile(r"\b(?:portab|portat|hilltop)"),
    StationKind.FIXED: re.compile(r"\b(?:fix|fij[ao]|home\b|base\b)"),
}


class DeclaredCategory(NamedTuple):
    operators: Operators | None
    station: StationKind | None
    checklog: bool
    band: Band | None
    all_bands: bool


@memo
def topic_of(label: str) -> Topic | None:
    key = folded(re.sub(r"\([^()]*\)", "", label[:80])).replace(" ", "")
    if key.startswith("categor"):
        return "category"
    return "address" if key.startswith("address") else _TOPICS.get(key)


def add_entry(entries: Entries, label: str, value: str) -> bool:
    """Keeps a header line's value. False if the label is of no use to us."""
    topic = topic_of(label)
    if topic and (value := value.strip()):
        entries.setdefault(topic, []).append(value)
    return topic is not None


def read_header(entries: Entries) -> Header:
    def first(topic: Topic) -> str | None:
        return one_line(entries[topic][0], 100) or None if topic in entries else None

    def joined(topic: Topic, separator: str, longest: int) -> str | None:
        return one_line(separator.join(entries[topic]), longest) or None if topic in entries else None

    words = joined("category", " ", 200)
    category = read_category(words or "")
    band = first("band") or ""
    return Header(
        call=_call(entries.get("call", [])),
        locator=_locator(entries.get("locator", []), entries.get("place", [])),
        name=first("name"),
        contest=first("contest"),
        club=first("club"),
        category=words,
        operators=category.operators,
        station=category.station,
        checklog=category.checklog,
        band=read_band(band) or read_category(band).band or category.band,
        all_bands=category.all_bands or read_category(band).all_bands,
        claimed_score=_score(first("score") or ""),
        email=first("email"),
        phone=first("phone"),
        address=joined("address", ", ", 300),
        remarks=joined("remarks", " ", 2000),
    )


@lru_cache(maxsize=1024)
def read_category(text: str) -> DeclaredCategory:
    words = folded(text)
    single, multi = _SINGLE.search(words), _MULTI.search(words)
    text = re.sub(r"(?i)OVER.50|[0-9]{1,4} ?W", "", text)  # an age and a power, not 6 m
    bands = bands_named(text) or {band for word in text.split() if (band := read_band(word))}
    return DeclaredCategory(
        operators=Operators.SINGLE if single else Operators.MULTI if multi else None,
        station=next((kind for kind, pattern in _STATIONS.items() if pattern.search(words)), None),
        checklog=bool(_CHECKLOG.search(words)),
        band=next(iter(bands)) if len(bands) == 1 else None,
        all_bands=bool(_ALL_BANDS.search(words)),
    )


def _call(texts: list[str]) -> str | None:
    # STATION: may name the radio rather than the call.
    calls = [call for text in texts[:5] if (call := call_in(one_line(text, 100)))]
    return next(filter(is_call, calls), calls[0] if calls else None)


def _locator(texts: list[str], places: list[str]) -> str | None:
    whole = read_locator(texts[0][:100]) if texts else None
    if whole and is_locator(whole):
        return whole
    words = re.findall(r"[A-Z0-9]+", capitals(" ".join([*texts, *places])[:200]))
    return next((word[:6] for word in words if is_locator(word[:6])), whole)


def _score(text: str) -> int | None:
    """The number in `12.345 pontos`, or the result in `338 x 2 = 676`."""
    numbers = re.findall(r"[0-9]{1,3}(?:[., ][0-9]{3})+(?![0-9])|[0-9]+", text.rpartition("=")[2])
    digits = re.sub(r"[., ]", "", numbers[0]) if numbers else ""
    return int(digits) if 0 < len(digits) < 13 else None

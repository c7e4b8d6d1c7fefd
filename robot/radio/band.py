"""The amateur bands from 6 m up."""

from collections.abc import Iterable
from enum import StrEnum


class Band(StrEnum):
    M6 = "6m"
    M4 = "4m"
    M2 = "2m"
    CM125 = "1.25m"
    CM70 = "70cm"
    CM33 = "33cm"
    CM23 = "23cm"
    CM13 = "13cm"
    CM9 = "9cm"
    CM6 = "6cm"
    CM3 = "3cm"
    MM12 = "1.2cm"
    MM6 = "6mm"
    MM4 = "4mm"
    MM2_5 = "2.5mm"
    MM2 = "2mm"
    MM1 = "1mm"

    @property
    def edges(self) -> tuple[int, int]:
        """The widest allocation in any IARU region, in kHz."""
        return _EDGES[self]


_EDGES = {
    Band.M6: (50_000, 54_000),
    Band.M4: (69_900, 71_000),
    Band.M2: (144_000, 148_000),
    Band.CM125: (220_000, 225_000),
    Band.CM70: (420_000, 450_000),
    Band.CM33: (902_000, 928_000),
    Band.CM23: (1_240_000, 1_300_000),
    Band.CM13: (2_300_000, 2_450_000),
    Band.CM9: (3_300_000, 3_500_000),
    Band.CM6: (5_650_000, 5_925_000),
    Band.CM3: (10_000_000, 10_500_000),
    Band.MM12: (24_000_000, 24_250_000),
    Band.MM6: (47_000_000, 47_200_000),
    Band.MM4: (75_500_000, 81_500_000),
    Band.MM2_5: (119_980_000, 123_000_000),
    Band.MM2: (134_000_000, 149_000_000),
    Band.MM1: (241_000_000, 250_000_000),
}


def band_at(khz: float) -> Band | None:
    for band, (low, high) in _EDGES.items():
        if khz <= high:
            return band if low <= khz else None
    return None


def in_band_order(bands: Iterable[Band]) -> tuple[Band, ...]:
    """Each band once, from the lowest frequency up."""
    return tuple(sorted(set(bands), key=_EDGES.__getitem__))

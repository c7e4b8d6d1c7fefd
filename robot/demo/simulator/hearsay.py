"""What the logs say of a station, for QSOs that its own log cannot settle."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from rapidfuzz.distance import OSA

from robot.demo.simulator.faults import Fault
from robot.demo.simulator.logbook import Line
from robot.radio.band import Band
from robot.rules.model import Judging


class Hearsay:
    def __init__(self, judging: Judging, lines: Iterable[Line]) -> None:
        self._judging = judging
        self._heard: defaultdict[str, set[tuple[str, str]]] = defaultdict(set)  # call: (by whom, where)
        self._numbers: defaultdict[tuple[str, Band], list[Line]] = defaultdict(list)  # rightly copied
        for line in lines:
            if line.call_is_right and not line.faults:
                self._numbers[line.call, line.contact.band].append(line)
            self._heard[line.call].add((line.own.station.call, line.locator))
        self._logs = {call: len({by for by, _ in heard}) for call, heard in self._heard.items()}
        self._locators = {call: self._agreed_locator(call) for call in self._heard}

    def in_enough_logs(self, call: str) -> bool:
        return self._logs.get(call, 0) >= self._judging.no_log_min_logs

    def is_known(self, call: str) -> bool:
        return self._logs.get(call, 0) > 1

    def proves_miscopy(self, line: Line) -> bool:
        """One letter off a call that many logs have, with its locator and a number between two of theirs."""
        station = line.other.station
        others = self._numbers.get((station.call, line.contact.band), [])
        numbers = [other.serial for other in others if other.own.station is not line.own.station]
        return (
            line.faults == (Fault.BUSTED_CALL,)
            and OSA.distance(line.call, station.call) == 1
            and self._logs[line.call] == 1
            and 5 <= len(numbers) == len(others)
            and min(numbers) < line.serial < max(numbers)
        )

    def locator(self, call: str) -> str | None:
        return self._locators.get(call)

    def _agreed_locator(self, call: str) -> str | None:
        votes = Counter(locator for _, locator in self._heard[call])
        locator = max(sorted(votes), key=votes.__getitem__)
        share = votes[locator] / self._logs[call]
        agreed = votes[locator] >= self._judging.locator_min_logs and share >= self._judging.locator_agreement
        return locator if agreed else None

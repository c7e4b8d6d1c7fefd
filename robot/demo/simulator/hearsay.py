"""What the logs say of a station, for QSOs that its own log cannot settle."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from robot.demo.simulator.logbook import Line
from robot.rules.model import Judging


class Hearsay:
    def __init__(self, judging: Judging, lines: Iterable[Line]) -> None:
        self._judging = judging
        self._heard: defaultdict[str, set[tuple[str, str]]] = defaultdict(set)  # call: (by whom, where)
        for line in lines:
            self._heard[line.call].add((line.own.station.call, line.locator))
        self._logs = {call: len({by for by, _ in heard}) for call, heard in self._heard.items()}
        self._locators = {call: self._agreed_locator(call) for call in self._heard}

    def in_enough_logs(self, call: str) -> bool:
        return self._logs.get(call, 0) >= self._judging.no_log_min_logs

    def is_known(self, call: str) -> bool:
        return self._logs.get(call, 0) > 1

    def locator(self, call: str) -> str | None:
        return self._locators.get(call)

    def _agreed_locator(self, call: str) -> str | None:
        votes = Counter(locator for _, locator in self._heard[call])
        locator = max(sorted(votes), key=votes.__getitem__)
        share = votes[locator] / self._logs[call]
        agreed = votes[locator] >= self._judging.locator_min_logs and share >= self._judging.locator_agreement
        return locator if agreed else None

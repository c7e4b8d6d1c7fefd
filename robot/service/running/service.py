"""A robot at work in the background. The site has a thread of its own, so it never holds up a receipt."""

import logging
import threading
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Self

from apscheduler.schedulers.background import BackgroundScheduler

from robot.service.results.scoring import Judged
from robot.service.running.tick import Robot

_LONG_AGO = datetime(1971, 1, 1, tzinfo=UTC)  # due by any clock

log = logging.getLogger(__name__)


class Service:
    def __init__(self, robot: Robot) -> None:
        self._robot = robot
        self.after_each_poll: Callable[[], None] = lambda: None  # runs in the site's thread
        # By default, a job that is a second late is dropped.
        defaults = {"misfire_grace_time": None, "coalesce": True}
        self._scheduler = BackgroundScheduler(timezone=UTC, job_defaults=defaults)
        self._mail, self._site = _Lane(self._tick), _Lane(self._tend_site)
        self._scheduling = threading.Lock()

    def __enter__(self) -> Self:
        contest = self._robot.contest
        seconds = contest.config.imap.poll_seconds
        logging.getLogger("apscheduler").setLevel(logging.ERROR)  # it warns of every tick that overruns
        self._scheduler.start()
        self._pace = threading.Thread(target=self._keep_pace, args=(seconds,), daemon=True)
        self._pace.start()
        log.info("%s: reading the mailbox every %g s. Ctrl+C stops it.", contest.rules.name, seconds)
        return self

    def __exit__(self, *_exception: object) -> None:
        with self._scheduling:  # a job added during the shutdown would wait for it, and it for that job
            self._robot.stop.set()
        self._pace.join()
        self._scheduler.remove_all_jobs()  # waits for one that is being started, which a shutdown would trip
        self._scheduler.shutdown(wait=True)

    def judge_with(self, judged: Callable[[], Judged]) -> None:
        """Where a front end keeps the results, the robot need not judge the same logs again."""
        self._robot.earlier = judged

    def wake(self) -> None:
        """Do what is due now, rather than at the next poll."""
        self._ask(self._mail)

    def _keep_pace(self, seconds: float) -> None:
        """The scheduler's intervals go by the time of day, and would stand still after it is set back."""
        self.wake()
        while not self._robot.stop.wait(seconds):
            self.wake()

    def tick_now(self) -> None:
        """The same, in the caller's thread."""
        self._mail.run()

    def _tick(self) -> None:
        self._robot.tick(site=False)
        self._ask(self._site)

    def _tend_site(self) -> None:
        self._robot.tend_site()
        if not self._robot.stop.is_set():
            self.after_each_poll()

    def _ask(self, lane: "_Lane") -> None:
        with self._scheduling:
            if not lane.asked and not self._robot.stop.is_set():
                lane.asked = True
                self._scheduler.add_job(lane.run, next_run_time=_LONG_AGO)


class _Lane:
    """Work that never runs twice at once. However often it is asked for meanwhile, one more run follows."""

    def __init__(self, work: Callable[[], object]) -> None:
        self._work, self._running = work, threading.Lock()
        self.asked = False

    def run(self) -> None:
        with self._running:
            self.asked = False
            self._work()

"""Time a rush of mail against a plain script, and an idle poll: python -m tests.benchmarks.rush [QSOS]"""

import os
import subprocess
import sys
import time
from datetime import timedelta
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from tests.benchmarks import plain
from tests.benchmarks.post import QSOS, mailed_logs, rules_text
from tests.club import ORGANIZER, Club
from tests.servers.dovecot import Dovecot
from tests.servers.proxy import Proxy
from tests.servers.smtp import SecureSmtpServer

MAILS = 1000
OLD_MAILS = 10_000
ROUNDS = 3
POLLS = 21
PLAIN = [sys.executable, plain.__file__]
ROBOT = [sys.executable, "-m", "robot", "run", "--once"]


def answer_all(club, command):
    """Seconds on the clock and of CPU for a whole process, from an empty folder."""
    for file in club.folder.glob("*.sqlite*"):
        file.unlink()
    club.smtp.received.clear()
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    began = time.perf_counter()
    process = subprocess.Popen(command, cwd=club.folder, stderr=subprocess.DEVNULL, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - began
    assert status == 0, command
    assert sum(delivery.recipients != (ORGANIZER,) for delivery in club.smtp.received) == MAILS
    return seconds, usage.ru_utime + usage.ru_stime


def rush(club, qsos):
    mails = mailed_logs(MAILS, qsos)
    club.imap.deliver_many(mails)
    print(f"{MAILS:,} logs of about {qsos} QSOs, {sum(len(data) for data, _ in mails) / 1e6:.1f} MB")

    def robot(closed):
        club.set_up(rules_text(closed), contest={"language": "pt-PT"}).close()
        return answer_all(club, ROBOT)

    robot(closed=False)  # Dovecot indexes the mail, and Python compiles
    runs = {
        "plain script": lambda: answer_all(club, PLAIN),
        "robot, before the deadline": lambda: robot(closed=False),
        "robot, also scoring": lambda: robot(closed=True),
    }
    rounds = [{name: run() for name, run in runs.items()} for _ in range(ROUNDS)]
    clock, cpu = ({name: median(r[name][kind] for r in rounds) for name in runs} for kind in (0, 1))
    for name in runs:
        ratio = clock[name] / clock["plain script"]
        print(f"{name:28}{clock[name]:6.2f} s{cpu[name]:6.2f} s of CPU{ratio:6.1f} times the script's time")


def idle(club):
    (recent, arrival), old = mailed_logs(2)[0], b"Subject: Old\r\n\r\n" + b"Long ago.\r\n" * 200
    with Proxy(club.imap.port) as proxy:
        club.set_up(rules_text(closed=False), imap={"port": proxy.port})
        club.receive(recent, arrival)
        for count in (0, OLD_MAILS):
            club.imap.deliver_many([(old, arrival - timedelta(days=30))] * count)
            club.tick()
            ticks = []
            for _ in range(POLLS):
                before = time.perf_counter(), time.thread_time(), proxy.received
                club.tick()
                after = time.perf_counter(), time.thread_time(), proxy.received
                ticks.append([late - early for early, late in zip(before, after, strict=True)])
            clock, cpu, received = map(median, zip(*ticks, strict=True))
            print(
                f"idle poll, {count:6,} old mails: {clock * 1000:.0f} ms, {cpu * 1000:.0f} ms of CPU, "
                f"{received:,} bytes received with the TLS handshake"
            )
        club.close()


def main(qsos=QSOS):
    for measure in (lambda club: rush(club, qsos), idle):
        with TemporaryDirectory() as scratch, Dovecot() as imap, SecureSmtpServer(Path(scratch)) as smtp:
            measure(Club(Path(scratch), imap, smtp))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

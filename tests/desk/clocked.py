"""`python -m tests.desk.clocked FILE ARGUMENTS...` is the real command, at the time that FILE holds."""

import sys
from datetime import datetime
from pathlib import Path

from robot.cli import main
from robot.service import contest

if __name__ == "__main__":
    clock_file = Path(sys.argv.pop(1))

    class Clocked(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.fromisoformat(clock_file.read_text())

    contest.datetime = Clocked
    main()

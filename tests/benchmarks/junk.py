"""Time `check` on 19,000 lines of junk of each kind: python -m tests.benchmarks.junk"""

import json
import resource
import subprocess
import sys
from pathlib import Path
from random import Random
from string import ascii_uppercase, digits
from tempfile import TemporaryDirectory

LINES = 19_000
random = Random(1)
CABRILLO = "START-OF-LOG: 3.0\nCALLSIGN: CT1ZZA"
EDI = "[REG1TEST;1]\nPCall=CT1ZZA\nPBand=144 MHz\n[QSORecords;1]"
SHEET = "Call sign;CT1ZZA\nDate;Time;Call;RST sent;Nr sent;RST received;Nr received;Locator;Exchange"
WHEN = "QSO: 144 PH 2014-07-12 1305 CT1ZZA"


def junk(count, between=" ", signs=ascii_uppercase + digits * 2 + "/-"):
    return between.join("".join(random.choices(signs, k=random.randint(1, 8))) for _ in range(count))


def record():
    texts = (f"<{name}:{len(text := junk(3))}>{text}" for name in ("CALL", "SRX_STRING", "STX_STRING"))
    return f"<QSO_DATE:8>20140712<TIME_ON:4>1305<BAND:2>2m<OPERATOR:6>CT1ZZA{''.join(texts)}<EOR>"


KINDS = {
    "Cabrillo, tagged": (CABRILLO, lambda: f"QSO: {junk(random.randint(6, 22))}"),
    "Cabrillo, letters": (CABRILLO, lambda: f"QSO: {junk(20, signs=ascii_uppercase)}"),
    "Cabrillo, untagged": (CABRILLO, lambda: junk(14)),
    "Cabrillo, unknown tags": (CABRILLO, lambda: f"AB: {junk(14)}"),
    "Cabrillo, exchanges": (CABRILLO, lambda: f"{WHEN} {junk(random.randint(4, 12))}"),
    "Cabrillo, calls": (CABRILLO, lambda: f"{WHEN} 59 001 {junk(1)} 59 004 {junk(1)}"),
    "EDI": (EDI, lambda: f"140712;1305;{junk(12, ';')}"),
    "EDI, exchanges": (EDI, lambda: f"140712;1305;CT2ZZB;1;59;001;59;;{junk(5)};{junk(3)}"),
    "ADIF": ("<EOH>", record),
    "Sheet": (SHEET, lambda: f"2014-07-12;1305;{junk(7, ';')}"),
    "Sheet, no QSOs": (SHEET, lambda: junk(14, ";", ascii_uppercase)),
    "Text": ("", lambda: junk(14)),
}


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main():
    with TemporaryDirectory() as folder:
        path = Path(folder) / "junk"
        for kind, (head, line) in KINDS.items():
            path.write_text("\n".join([head, *(line() for _ in range(LINES))]), encoding="utf-8")
            command = [sys.executable, "-m", "robot", "check", "--json", "--rules", "iaru-r1", str(path)]
            before = cpu_seconds()
            (log,) = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)["logs"]
            outcome = "read" if log["accepted"] else log["problems"][0]["code"]
            print(f"{kind:24}{cpu_seconds() - before:5.1f} s of CPU  {outcome}", flush=True)


if __name__ == "__main__":
    main()

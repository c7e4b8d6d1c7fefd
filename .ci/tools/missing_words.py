"""List what a language lacks: `python .ci/tools/missing_words.py es [AREA...]`.

A missing sentence is printed as a line for its catalogue, with the English to translate.
"""

import json
import sys
from itertools import groupby

from robot.reports.translations import gaps_in
from robot.rules.language import Language


def main(code: str = "", *areas: str) -> int:
    if code not in list(Language):
        sys.exit(f"Name a language: {', '.join(Language)}.")
    gaps = [gap for gap in gaps_in(Language(code)) if not areas or gap.area in areas]
    for area, group in groupby(gaps, key=lambda gap: gap.area):
        print(f"\n# templates/words/{code}/{area}.toml")
        for gap in group:
            line = f"{gap.key} = {json.dumps(gap.english, ensure_ascii=False)}"
            print(line if gap.fault == "missing" else f"# {gap.key}: {gap.fault}")
    print(f"\n# {len(gaps)} to mend")
    return bool(gaps)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

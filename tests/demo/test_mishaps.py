"""The mishaps are what they claim. The files are read here with no help from the robot."""

import os
import subprocess
import sys
from collections import Counter
from functools import cache

import pytest

from robot.demo.simulator.mishaps import KINDS, Fate, make_trial
from robot.rules.loader import load_rules
from tests.benchmarks.mishaps import examine, rule_books

ARAM = load_rules("aram-2014")
# In these, entrants who did not slip write down something else too: what the other station really gave.
CHANGED_ON_THE_AIR = {"four-char-on-air", *(kind for kind in KINDS if kind.startswith("absent-"))}


@cache
def trial_of(kind):
    return make_trial(rule_books(kind)[0], 8, 1, kind)


def texts(files):
    return {file.name: file.data.decode("latin-1").splitlines() for file in files}


def changes(trial):
    """Each record that differs between the twins, with its words before and after."""
    now, before = texts(trial.files), texts(trial.clean_files)
    for due in trial.dues:
        old = [before[due.clean.file][due.clean.number - 1].split()] if due.clean else []
        new = [now[at.file][at.number - 1].split() for at in due.lines]
        if old != new:
            yield due, old, new


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "nothing"])
def test_the_twins_differ_only_in_the_logs_of_those_who_slipped(kind):
    trial = trial_of(kind)
    differing = {file.name for file in set(trial.files) ^ set(trial.clean_files)}
    owners = {at.file: due.station for due in trial.dues for at in (due.clean, *due.lines) if at}
    assert differing
    assert not trial.slipped & trial.innocent
    if kind not in CHANGED_ON_THE_AIR:
        assert {owners[name] for name in differing} <= trial.slipped


@pytest.mark.parametrize("kind", ["ghost-witness", "log-cut-short", "three-friends", "one-line-wrong-band"])
def test_every_qso_line_of_both_twins_has_one_due(kind):
    def qso_lines(files):
        lines = ((name, n, line) for name, text in texts(files).items() for n, line in enumerate(text, 1))
        return Counter((name, n) for name, n, line in lines if line.startswith("QSO:"))

    trial = trial_of(kind)
    assert Counter(at for due in trial.dues for at in due.lines) == qso_lines(trial.files)
    assert Counter(due.clean for due in trial.dues if due.clean) == qso_lines(trial.clean_files)


@pytest.mark.parametrize(
    ("kind", "fate", "verdicts"),
    [
        ("sent-serial-typo", Fate.AS_CLEAN, ()),
        ("sent-locator-typo", Fate.AS_CLEAN, ()),
        ("date-typo", Fate.AS_CLEAN, ()),
        ("serial-miscopied", Fate.VERDICT, ("busted-serial",)),
        ("absent-call-busted", Fate.VERDICT, ("busted-call",)),
    ],
)
def test_a_slip_in_one_line_changes_one_word(kind, fate, verdicts):
    ((due, (old,), (new,)),) = changes(trial_of(kind))
    assert sum(a != b for a, b in zip(old, new, strict=True)) == 1
    assert (due.fate, due.verdicts) == (fate, verdicts)


def test_the_jury_must_hear_of_a_mistyped_own_call_under_the_true_one():
    trial = trial_of("own-call-typo")
    (call,) = trial.tell_of
    assert any(f"CALLSIGN: {call}".encode() in file.data for file in trial.clean_files)
    assert not any(f"CALLSIGN: {call}".encode() in file.data for file in trial.files)


def test_one_word_against_another_is_marked_and_not_drawn_again():
    assert not trial_of("logger-default-report-line").decidable
    assert trial_of("logger-default-report").decidable


@pytest.mark.parametrize("seed", range(6))
def test_a_contest_with_no_mishap_has_no_fault(seed):
    outcome = examine("nothing", seed, stations=7)
    assert outcome.trial.files == outcome.trial.clean_files
    assert len(outcome.results.entries) == 7
    assert {line.verdict for line in outcome.results.lines} <= {"confirmed", "no-log", "unique"}


def test_a_seed_gives_the_same_trial_in_any_process():
    kinds = ("ghost-witness", "three-friends", "local-time-majority", "family-one-logged-only")
    script = (
        "from robot.demo.simulator.mishaps import make_trial; from robot.rules.loader import load_rules\n"
        f"print(ascii([make_trial(load_rules('aram-2014'), 8, 1, kind).files for kind in {kinds}]))"
    )
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    run = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, check=True)
    assert run.stdout.decode().strip() == ascii([trial_of(kind).files for kind in kinds])
    assert make_trial(ARAM, 8, 2, kinds[0]).files != trial_of(kinds[0]).files


@pytest.mark.parametrize(
    ("stations", "kind", "cause"),
    [(8, "gremlins", "no mishap called"), (2, "nothing", "at least 3"), (8, "midnight", "cannot happen")],
)
def test_what_cannot_be_made_is_refused(stations, kind, cause):
    with pytest.raises(ValueError, match=cause):
        make_trial(ARAM, stations, 1, kind)

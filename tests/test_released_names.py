"""A program written against any release keeps working."""

import pickle
import subprocess
import sys
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from robot.errors import NotFoundError, SetupError
from tests.released_names import member, parameters

RELEASES = sorted((Path(__file__).parent / "fixtures" / "names").glob("*.txt"))


def _breaks(line):
    place, *released = line.split()
    module, _, name = place.partition(":")
    try:
        now = parameters(reduce(member, name.split(".") if name else (), import_module(module)))
    except (ImportError, AttributeError) as error:
        return f"{place}: {error}"
    positional = [[p.rstrip("=") for p in each if p[0] != "*"] for each in (released, now)]
    names, optional = {p.strip("*=") for p in now}, {p.strip("*=") for p in now if p[-1] == "="}
    required = {p.strip("*=") for p in released if p[-1] != "="}
    kept = positional[1][: len(positional[0])] == positional[0] and {p.strip("*=") for p in released} <= names
    if released and not (kept and names - optional <= required):
        return f"{place} took {released}, and now takes {now}"
    return None


@pytest.mark.parametrize("release", RELEASES, ids=[path.stem for path in RELEASES])
def test_every_released_name_imports_and_takes_its_parameters(release):
    lines = release.read_text(encoding="utf-8").splitlines()
    assert len(lines) > 1000
    assert list(filter(None, map(_breaks, lines))) == []


@pytest.mark.parametrize("release", RELEASES, ids=[path.stem for path in RELEASES])
def test_no_name_in_a_package_hides_a_released_module(release):
    """As `from robot.cli import score` would find it."""
    paths = {line.split()[0].partition(":")[0] for line in release.read_text(encoding="utf-8").splitlines()}
    modules = {path: import_module(path) for path in sorted(paths)}
    found = {path: reduce(getattr, path.split(".")[1:], modules["robot"]) for path in modules}
    assert [path for path in modules if found[path] is not modules[path]] == []


def test_a_missing_name_or_parameter_is_noticed():
    assert _breaks("robot.service.docket:no_such_name")
    assert _breaks("robot.service.docket:docket session rules call=")
    assert _breaks("robot.service.docket:docket session")


def test_an_old_path_works_as_the_first_import():
    script = (
        "from robot.service.intake import *; import robot.judging.slips.clock; print(handle_mail.__name__)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert (done.stdout, done.stderr) == ("handle_mail\n", "")


def test_patching_an_old_path_patches_the_code_that_runs(monkeypatch):
    monkeypatch.setattr("robot.service.delivery.GIVE_UP_AFTER", 1)
    assert import_module("robot.service.sending.delivery").GIVE_UP_AFTER == 1
    monkeypatch.undo()
    assert import_module("robot.service.sending.delivery").GIVE_UP_AFTER.days == 5


def test_an_error_has_a_code_and_is_caught_by_its_old_class(club):
    archive = import_module("robot.service.archive")
    with pytest.raises(SetupError, match=r"There is no mail 7\. `contest-robot mail list`") as caught:
        archive.stored_mail(club.set_up().contest, 7)
    error = caught.value
    assert (type(error), error.code, error.facts) == (NotFoundError, "intake.no-mail", {"number": 7})
    assert club.contest.words.error(error) == "There is no mail 7."


def test_an_error_can_come_back_from_another_process():
    error = NotFoundError("intake.no-mail", number=7)
    back = pickle.loads(pickle.dumps(error))
    assert (type(back), str(back)) == (NotFoundError, str(error))
    assert (back.code, back.facts) == ("intake.no-mail", {"number": 7})


def test_an_agenda_item_can_still_be_made_from_commands():
    item = import_module("robot.service.agenda").Item("held", commands=("jury list",))
    assert (item.commands, item.blocks_publishing) == (("jury list",), True)

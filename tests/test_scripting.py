"""What docs/scripting.md shows is so."""

import re
import subprocess
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import pytest
from jinja2 import Environment, meta

import robot
from robot.resources import TEMPLATES
from tests.station import Station, work

PAGE = (Path(__file__).parents[1] / "docs" / "scripting.md").read_text(encoding="utf-8")
ERRORS = {
    f"{path.stem}.{name}": texts
    for path in sorted((TEMPLATES / "words" / "errors").glob("*.toml"))
    for name, texts in tomllib.loads(path.read_text(encoding="utf-8")).items()
}


def run_example(folder):
    (script,) = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
    return subprocess.run(
        [sys.executable, "-c", script], cwd=folder, capture_output=True, text=True, check=False
    )


def test_the_example_prints_scores_and_losses(tmp_path):
    one, other = Station("CT1ZZA", "IN51QR"), Station("CT2ZYB", "IN50QR")
    work(one, other)[1].received = 9
    assert run_example(tmp_path).stderr.startswith("intake.no-path: There is no file or folder logs")
    (tmp_path / "logs").mkdir()
    for station in (one, other):
        (tmp_path / "logs" / f"{station.call}.log").write_bytes(station.cabrillo())
    assert run_example(tmp_path).stdout == "CT1ZZA 112\nCT2ZYB 0 CT1ZZA (busted-serial)\n"


def test_each_function_is_where_the_page_says():
    rows = re.findall(r"^\| `(\w+)\(.*?\| `([\w.]+)`", PAGE, re.MULTILINE)
    assert len(rows) >= 10
    assert all(callable(getattr(import_module(f"robot.{module}"), name)) for name, module in rows)


def test_every_code_that_is_raised_has_its_sentences():
    source = "".join(path.read_text("utf-8") for path in Path(robot.__file__).parent.rglob("*.py"))
    raised = set(re.findall(r'Error\(\s*"([a-z]+\.[a-z-]+)"', source))
    assert len(raised) > 50
    assert raised <= ERRORS.keys()


@pytest.mark.parametrize("code", ERRORS)
def test_only_the_terminals_wording_of_an_error_names_commands(code):
    texts = {language: text for language, text in ERRORS[code].items() if language != "terminal"}
    assert set(texts) in ({"en", "pt"}, {"en", "pt-PT", "pt-BR"})
    assert not any(re.search(r"`contest-robot|\s--[a-z]", text) for text in texts.values())
    assert all(
        "sentence" not in meta.find_undeclared_variables(Environment().parse(t)) for t in texts.values()
    )

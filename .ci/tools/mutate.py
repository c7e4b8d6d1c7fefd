"""Break one condition at a time, and list those that no test misses. POSIX only; no file is changed.

    python -m pytest --cov=robot --cov-branch --cov-context=test
    python .ci/tools/mutate.py robot/service robot/judging --sample 200 > mutants.txt

The first command records which tests run each line, and only those are tried on a mutant. After writing
tests, record again and add `--again mutants.txt` to retry what was not killed. A mutant is:

    killed      a test failed, or hung
    survived    every test that runs its line passed
    outlasted   those that fitted into --seconds passed, and the rest were not tried
    uncovered   no test runs its line (a command run in a process of its own is not seen)
"""

import argparse
import ast
import gc
import os
import random
import signal
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass
from importlib import import_module
from itertools import zip_longest
from pathlib import Path
from types import CodeType, FunctionType

import pytest
from _pytest.runner import runtestprotocol
from coverage import CoverageData

_BOUNDARY = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt}
_HUNG_SECONDS = 30


@dataclass(frozen=True)
class Mutant:
    path: Path
    node: ast.expr
    replacement: ast.expr

    def __str__(self) -> str:
        change = f"{ast.unparse(self.node)}  ->  {ast.unparse(self.replacement)}"
        return f"{self.path}:{self.node.lineno}:{self.node.col_offset}  {change}"

    def install(self) -> None:
        """Swaps the code of the loaded functions, so that nothing need be imported again."""
        source = self.path.read_bytes().splitlines(keepends=True)
        first, last = self.node.lineno, self.node.end_lineno
        before, after = (
            source[first - 1][: self.node.col_offset],
            source[last - 1][self.node.end_col_offset :],
        )
        padded = f"({ast.unparse(self.replacement)}" + "\n" * (last - first) + ")"  # line numbers stay
        source[first - 1 : last] = [before, padded.encode(), after]
        file = str(self.path.resolve())
        codes = {_place(code): code for code in _codes(compile(b"".join(source), file, "exec"))}
        for function in gc.get_objects():
            if type(function) is FunctionType and function.__code__.co_filename == file:
                code = codes.get(_place(function.__code__))
                if code and code.co_freevars == function.__code__.co_freevars:
                    function.__code__ = code


def _place(code: CodeType) -> tuple[str, int]:
    return code.co_qualname, code.co_firstlineno


def _codes(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _codes(constant)


def _changes(node: ast.AST) -> Iterator[tuple[ast.expr, ast.expr]]:
    """The ways in which a guard gets lost: skipped, half forgotten, or off by one."""
    match node:
        case ast.If(test=test):
            yield test, ast.Constant(False)
        case ast.IfExp(body=body, orelse=orelse):
            yield from ((node, body), (node, orelse))
        case ast.comprehension(ifs=tests):
            yield from ((test, ast.Constant(True)) for test in tests)
        case ast.BoolOp(op=op, values=values):
            for dropped in values:
                rest = [value for value in values if value is not dropped]
                yield node, ast.BoolOp(op, rest) if rest[1:] else rest[0]
        case ast.Compare(left=left, ops=ops, comparators=others):
            for index, op in enumerate(ops):
                if moved := _BOUNDARY.get(type(op)):
                    yield node, ast.Compare(left, [*ops[:index], moved(), *ops[index + 1 :]], others)


def mutants_in(path: Path) -> list[Mutant]:
    tree = ast.parse(path.read_bytes())
    bodies = [part for node in ast.walk(tree) if isinstance(node, ast.FunctionDef) for part in node.body]
    nodes = dict.fromkeys(node for part in bodies for node in ast.walk(part))
    return [Mutant(path, *change) for node in nodes for change in _changes(node)]


class Trial:
    """A pytest plugin. The tests are collected once, and each mutant gets a fork of that process."""

    def __init__(self, mutants: list[Mutant], seconds: float) -> None:
        self.mutants, self.seconds, self.out = mutants, seconds, os.fdopen(os.dup(1), "w")
        data = CoverageData()
        data.read()
        self.tests: dict[tuple[Path, int], set[str]] = {}
        for path in {mutant.path for mutant in mutants}:
            for line, contexts in data.contexts_by_lineno(str(path.resolve())).items():
                self.tests[path, line] = {context.rpartition("|")[0] for context in contexts if context}
        self.reach = Counter(test for tests in self.tests.values() for test in tests)
        if not self.reach:
            sys.exit("No test is recorded for these files. First run pytest with --cov-context=test.")

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        items = {item.nodeid: item for item in session.items}
        for path in {mutant.path for mutant in self.mutants}:
            import_module(".".join(path.with_suffix("").parts))
        widest = max(self.reach.keys() & items.keys(), key=lambda test: (self.reach[test], test))
        if not _passes(items[widest]):  # it also loads the templates, once for all the forks
            pytest.exit(f"{widest} fails with nothing broken.")
        totals: Counter[str] = Counter()
        for mutant in self.mutants:
            tests = [items[test] for test in self._tests_for(mutant) if test in items]
            outcome = self._try(mutant, tests) if tests else "uncovered"
            totals[outcome] += 1
            print(f"{outcome:9} {mutant}", file=self.out, flush=True)
        print(f"{totals.total()} mutants: {dict(totals)}", file=self.out, flush=True)
        return True

    def _tests_for(self, mutant: Mutant) -> list[str]:
        """The likeliest killers first: those that run the rarest lines of the same file."""
        lines = range(mutant.node.lineno, mutant.node.end_lineno + 1)
        covering = set().union(*(self.tests.get((mutant.path, line), ()) for line in lines))
        promise: Counter[str] = Counter()
        for (path, line), tests in self.tests.items():
            if path == mutant.path:
                for test in tests & covering:
                    promise[test] += 1 / len(tests) / (1 + abs(line - lines[0]))
        cases: dict[str, list[str]] = {}
        for test in sorted(covering, key=lambda test: (-promise[test], test)):
            cases.setdefault(test.partition("[")[0], []).append(test)
        return [test for turn in zip_longest(*cases.values()) for test in turn if test]

    def _try(self, mutant: Mutant, tests: list[pytest.Item]) -> str:
        if child := os.fork():
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            return {0: "survived", 1: "killed", -signal.SIGALRM: "killed", 2: "outlasted"}.get(
                status, "error"
            )
        status = 3
        try:
            mutant.install()
            gc.freeze()
            status = self._run(tests)
        finally:
            os._exit(status)

    def _run(self, tests: list[pytest.Item]) -> int:
        end = time.monotonic() + self.seconds
        for test in tests:
            if time.monotonic() > end:
                return 2
            signal.alarm(_HUNG_SECONDS)
            if not _passes(test):
                return 1
        return 0


def _passes(test: pytest.Item) -> bool:
    return not any(report.failed for report in runtestprotocol(test, log=False))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("paths", nargs="+", type=Path, help="folders or files, from the checkout's root")
    parser.add_argument("--sample", type=int, help="how many mutants to try (default: all)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=20, help="for each mutant (default: 20)")
    parser.add_argument("--tests", nargs="+", default=["tests"], help="try only the tests in these")
    parser.add_argument("--again", type=Path, help="an earlier output: retry what it did not kill")
    options = parser.parse_args()

    files = sorted(
        file for path in options.paths for file in (path.rglob("*.py") if path.is_dir() else [path])
    )
    mutants = [mutant for file in files for mutant in mutants_in(file)]
    random.Random(options.seed).shuffle(mutants)
    if options.again:
        lines = options.again.read_text(encoding="utf-8").splitlines()
        left = {line.partition(" ")[2].strip() for line in lines if not line.startswith("killed")}
        mutants = [mutant for mutant in mutants if str(mutant) in left]
    print(f"{len(mutants)} mutants to choose from", file=sys.stderr)
    if not mutants:
        return 0
    trial = Trial(mutants[: options.sample], options.seconds)
    with redirect_stdout(sys.stderr):
        return pytest.main(["-qq", "--tb=no", "--capture=sys", "-pno:cacheprovider", *options.tests], [trial])


if __name__ == "__main__":
    sys.exit(main())

"""Mutation testing: how many deliberate faults do the tests catch?

    python benchmarks/mutation.py srgm_core/release -- tests/release tests/views/test_release_views.py

Cosmic Ray makes the faults, inside functions. Its own runner starts Python and pytest afresh for each, which would take
hours. So the tests are collected once, and each fault is tried in a fork, on the tests that reach its line.
"""

import ast
import gc
import os
import signal
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from types import CodeType, FrameType, FunctionType
from typing import Any

import pytest
from _pytest.runner import runtestprotocol
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.plugins import get_operator

from srgm_core.common import cache

_SWAPS = {
    "ReplaceComparisonOperator": "Lt_LtE LtE_Lt Gt_GtE GtE_Gt LtE_Gt GtE_Lt Lt_GtE Gt_LtE Eq_NotEq NotEq_Eq Is_IsNot",
    "ReplaceBinaryOperator": "Add_Sub Sub_Add Mul_Div Div_Mul BitAnd_BitOr BitOr_BitAnd",
    "ReplaceUnaryOperator": "Delete_Not Delete_USub Delete_Invert",
}
OPERATORS = [f"{kind}_{swap}" for kind, swaps in _SWAPS.items() for swap in swaps.split()]
OPERATORS += ["AddNot", "ReplaceAndWithOr", "ReplaceOrWithAnd", "ReplaceTrueWithFalse", "ReplaceFalseWithTrue"]
OPERATORS += ["ZeroIterationForLoop"]
# Each fault meets the quickest tests that reach it, up to this many seconds. One that takes far longer has hung.
_SECONDS, _HUNG_SECONDS = 2.5, 15
Place = tuple[str, int]
ITEMS: list[pytest.Item] = []
_real = lru_cache(None)(os.path.realpath)


@dataclass(frozen=True)
class Fault:
    path: str
    line: int
    source: str


def faults(path: Path) -> Iterator[Fault]:
    source = path.read_text(encoding="utf-8")
    functions = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef)]
    inside = {line for node in functions for line in range(node.body[0].lineno, (node.end_lineno or 0) + 1)}
    starts = [0]
    for line in source.splitlines(keepends=True):
        starts.append(starts[-1] + len(line))
    for name in OPERATORS:
        operator = get_operator(f"core/{name}")()
        for node in list(ast_nodes(get_ast(source))):
            for index, _ in enumerate(operator.mutation_positions(node)):
                if (line := node.start_pos[0]) in inside:
                    stop = starts[node.end_pos[0] - 1] + node.end_pos[1]
                    start, changed = stop - len(node.get_code()), _changed(operator, node, index)
                    yield Fault(str(path), line, source[:start] + changed + source[stop:])


def _changed(operator: Any, node: Any, index: int) -> str:
    """The node's code with the fault. Operators change the tree, so they are given a copy."""
    root = get_ast(node.get_root_node().get_code())
    place = (node.type, node.start_pos, node.end_pos)
    twin = next(each for each in ast_nodes(root) if (each.type, each.start_pos, each.end_pos) == place)
    return str(operator.mutate(twin, index).get_code())


def traced(index: int) -> tuple[float, set[Place]]:
    """Run a test, and return its time and the lines of the project that it reaches."""
    reached: set[Place] = set()

    def trace(frame: FrameType, event: str, _: object) -> Any:
        reached.add((path := _real(frame.f_code.co_filename), frame.f_lineno))
        return trace if path in TARGETS else None

    started = time.perf_counter()
    threading.settrace(trace)
    sys.settrace(trace)
    is_passed = passes(index)
    sys.settrace(None)
    assert is_passed, f"{ITEMS[index].nodeid} fails without any fault"
    return time.perf_counter() - started, {place for place in reached if place[0] in TARGETS}


def passes(index: int) -> bool:
    cache.clear()
    return not any(report.failed for report in runtestprotocol(ITEMS[index], log=False))


def survives(case: tuple[Fault, list[int]]) -> bool:
    fault, tests = case
    if pid := os.fork():
        return os.waitpid(pid, 0)[1] == 0
    try:
        signal.alarm(_HUNG_SECONDS)
        codes = {(each.co_qualname, each.co_firstlineno): each for each in _codes(compile(fault.source, "", "exec"))}
        for function in FUNCTIONS[fault.path]:
            old = function.__code__
            function.__code__ = codes.get((old.co_qualname, old.co_firstlineno), old)
        os._exit(0 if all(map(passes, tests)) else 1)
    finally:
        os._exit(1)


def _codes(code: CodeType) -> Iterator[CodeType]:
    for each in code.co_consts:
        if isinstance(each, CodeType):
            yield each
            yield from _codes(each)


class Runner:
    """A pytest plugin that tries the faults in place of running the tests."""

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        ITEMS.extend(session.items)
        for path in TARGETS:
            name = ".".join(Path(path).relative_to(Path.cwd()).with_suffix("").parts).removesuffix(".__init__")
            import_module(name if name.startswith("srgm_core") else f"srgm_dash.{name}")
        # The tests' own settings freeze what is loaded, and that hides it from the search.
        gc.unfreeze()
        for each in gc.get_objects():
            if type(each) is FunctionType and _real(each.__code__.co_filename) in TARGETS:
                FUNCTIONS[_real(each.__code__.co_filename)].append(each)
        assert FUNCTIONS, "No function was found, so no fault could take effect"
        reaching: dict[Place, list[int]] = defaultdict(list)
        with get_context("fork").Pool() as pool:
            runs = pool.map(traced, range(len(ITEMS)))
        for index in sorted(range(len(ITEMS)), key=lambda index: runs[index][0]):
            for place in runs[index][1]:
                if sum(runs[each][0] for each in reaching[place]) < _SECONDS:
                    reaching[place].append(index)
        found = [fault for path in sorted(TARGETS) for fault in faults(Path(path))]
        with get_context("fork").Pool() as pool:
            cases = [(fault, reaching[fault.path, fault.line]) for fault in found]
            left = [fault for fault, alive in zip(found, pool.map(survives, cases, 1), strict=True) if alive]
        for fault in sorted(left, key=lambda fault: (fault.path, fault.line)):
            lines = zip(fault.source.splitlines(), Path(fault.path).read_text().splitlines(), strict=False)
            print(
                f"{Path(fault.path).name}:{fault.line}: {next((new for new, old in lines if new != old), '').strip()}"
            )
        print(f"Caught {len(found) - len(left)} of {len(found)} faults.")
        return True


TARGETS: set[str] = set()
FUNCTIONS: dict[str, list[FunctionType]] = defaultdict(list)

if __name__ == "__main__":
    split = sys.argv.index("--")
    for given in map(Path, sys.argv[1:split]):
        TARGETS.update(str(path.resolve()) for path in ([given] if given.is_file() else given.glob("*.py")))
    sys.exit(pytest.main(["-q", "--capture=sys", "-p", "no:cacheprovider", *sys.argv[split + 1 :]], plugins=[Runner()]))

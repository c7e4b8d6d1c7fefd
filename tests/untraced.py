"""A pytest plugin for .ci/run: the long tests skip coverage, which would double their time and add little."""

import pytest
from hypothesis import is_hypothesis_test

LONG = {
    "rulebooks",
    "test_any_order.py",
    "test_browser.py",
    "test_guide.py",
    "test_journey.py",
    "test_mishaps.py",
    "test_process.py",
    "test_properties.py",
    "test_simulator.py",
}


def pytest_collection_modifyitems(items):
    for item in items:
        if LONG.intersection(item.path.parts[-2:]) or is_hypothesis_test(getattr(item, "obj", None)):
            item.add_marker(pytest.mark.no_cover)

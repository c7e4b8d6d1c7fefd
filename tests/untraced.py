"""A pytest plugin for .ci/run: property tests skip coverage, which would more than double their time."""

import pytest
from hypothesis import is_hypothesis_test


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.name == "test_properties.py" or is_hypothesis_test(getattr(item, "obj", None)):
            item.add_marker(pytest.mark.no_cover)

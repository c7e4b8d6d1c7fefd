import pytest

pytest.register_assert_rewrite("tests.desk.volunteer", "tests.desk.caller")

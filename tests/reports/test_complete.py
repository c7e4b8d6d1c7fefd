import pytest

from robot.reports.translations import gaps_in
from robot.resources import TEMPLATES
from robot.rules.language import Language

WITH_A_FOLDER = [language for language in Language if (TEMPLATES / "words" / language).is_dir()]


@pytest.mark.parametrize("language", WITH_A_FOLDER)
def test_a_further_language_has_each_english_sentence_with_its_facts_and_no_other(language):
    assert [f"{gap.area}.{gap.key}: {gap.fault}" for gap in gaps_in(language)] == []


def test_no_language_lacks_its_sentences_altogether():
    assert Language.ES in WITH_A_FOLDER
    side_by_side = [language for language in Language if language not in WITH_A_FOLDER]
    assert [gap for language in side_by_side for gap in gaps_in(language) if gap.fault == "missing"] == []

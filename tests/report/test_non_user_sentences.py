"""The sentences about non-users, from invented surveys taken through the stages before the report."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from awarenet.paths import PROCESSED, RAW, SURVEYS
from awarenet.report.non_users import MOST_WORDS, NOT_A_CAUSE, as_a_count, for_the_brief, has_section, use_gap
from awarenet.report.results import SurveyResults
from awarenet.results.import_summary import READING
from awarenet.results.non_users import Measure, NonUse
from awarenet.study import job
from awarenet.study.study import Study
from non_user_surveys import folder_of_households, folder_of_people, invented_households, invented_people
from support import folder_of


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return RAW / tmp_path.name


def results_of(folder):
    study = Study({"draws": 200})
    assert [job.run(study.request(stage, folder.name)) for stage in ("read", "estimate")] == [None] * 2
    return SurveyResults(SURVEYS / folder.name)


def test_the_brief_has_the_leading_reason_and_the_commoner_wrong_answer(folder):
    assert for_the_brief(results_of(folder_of_people(folder, invented_people()))) == [
        "Of owners not always using nets who gave a reason, 47% (40% to 53%) said “Too hot”.",
        "Owners not always using nets less often answer “What causes malaria?” correctly than full users "
        "(by 16 to 36 points). This may not be the cause.",
    ]


def test_households_and_nets_are_named_as_such(folder):
    reason, belief = for_the_brief(results_of(folder_of_households(folder, *invented_households())))
    assert "58% (49% to 67%) of unused nets" in reason
    assert belief.startswith("Households")


def test_no_sentence_passes_the_limit_of_words(folder):
    survey = results_of(folder_of_people(folder, invented_people()))
    reason, belief = survey.non_user_reasons[0], survey.non_user_beliefs[0]
    for text in (" ".join(["{word}"] * count) for count in range(1, 25)):
        for non_use in NonUse:
            for measure in Measure:
                survey.non_user_reasons = [replace(reason, answer=text, non_use=non_use)]
                survey.non_user_beliefs = [replace(belief, wording=text, non_use=non_use, measure=measure)]
                said = [each.removesuffix(NOT_A_CAUSE) for each in for_the_brief(survey)]
                assert [len(each.split()) <= MOST_WORDS and (text in each or "…”" in each) for each in said] == [
                    True
                ] * 2


def test_a_small_survey_gives_no_sentence(folder):
    assert for_the_brief(results_of(folder_of_people(folder, invented_people(60)))) == []


def test_use_alone_gives_no_section(folder):
    assert not has_section(results_of(folder_of(folder, [["net_use"], ["yes"], ["no"]])))


@pytest.mark.parametrize(
    ("sexes", "settings", "is_counted"),
    [("FM", "", True), ("FF", "", False), ("FM", "keep: {site: a}", False), ("FM", "target_population: pupils", False)],
)
def test_a_count_of_people_needs_a_sample_of_everyone(folder, sexes, settings, is_counted):
    answers = [["yes", "always"], ["yes", "never"], ["no", ""]] * 10
    rows = [[site, sex, *each] for site in "ab" for sex in sexes for each in answers]
    survey = results_of(folder_of(folder, [["site", "sex", "has_net", "net_use"], *rows], settings))
    said = as_a_count(survey, READING.read(PROCESSED / folder.name), SimpleNamespace(settings={"population": 1e5}))
    assert use_gap(survey).estimate == pytest.approx(1 / 3)
    assert "about 33,000 people" in said if is_counted else said is None

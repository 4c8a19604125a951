"""The sentences about non-users, from invented surveys taken through the stages before the report."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from awarenet.paths import PROCESSED, SURVEYS
from awarenet.report.non_users import as_a_count, for_the_brief, has_section
from awarenet.report.results import SurveyResults
from awarenet.results.import_summary import READING
from awarenet.results.non_users import Measure
from awarenet.study import job
from awarenet.study.study import Study
from non_user_surveys import folder_of_households, folder_of_people, invented_households, invented_people
from support import folder_of


def results_of(folder):
    study = Study({"draws": 200})
    assert [job.run(study.request(stage, folder.name)) for stage in ("read", "estimate")] == [None] * 2
    return SurveyResults(SURVEYS / folder.name)


def test_the_brief_has_the_leading_reason_and_the_commoner_wrong_answer(folder):
    assert for_the_brief(results_of(folder_of_people(folder, invented_people()))) == [
        "Of owners giving a reason for non-use, 47% (40% to 53%) said “Too hot”.",
        "Not knowing the answer to “What causes malaria?” is commoner among owners who do not always use their net "
        "than among those who do, by 16 to 36 points. This may not be the cause.",
    ]


def test_households_and_nets_are_named_as_such(folder):
    reason, belief = for_the_brief(results_of(folder_of_households(folder, *invented_households())))
    assert "58% (49% to 67%) of unused nets" in reason
    assert "among households with enough nets and a non-user" in belief


def test_a_statement_is_quoted_whole_or_not_at_all(folder):
    survey = results_of(folder_of_people(folder, invented_people()))
    belief, survey.non_user_reasons = survey.non_user_beliefs[0], []
    for words, sentences in ((15, 1), (60, 0)):
        statement = "a net " * (words // 2) + "is not safe"
        survey.non_user_beliefs = [replace(belief, wording=statement, measure=Measure.AGREED_WITH_FALSE)]
        assert [statement in each for each in for_the_brief(survey)] == [True] * sentences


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
    assert survey.indicators["use_gap"].estimate == pytest.approx(1 / 3)
    assert "about 33,000 people" in said if is_counted else said is None

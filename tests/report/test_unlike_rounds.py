"""A difference in what two rounds asked, or of whom, never passes for a change without a warning."""

import pytest

from awarenet.paths import RAW, SURVEYS
from awarenet.report.rounds.answers import not_compared, questions_of
from awarenet.report.rounds.changes import Pair, Round
from awarenet.report.rounds.differences import differences_between
from awarenet.study import job
from awarenet.study.study import Study
from support import folder_of


@pytest.fixture
def compared(folder):
    def run(*rounds):
        """Each round is its header, its distinct rows, its questions and its settings."""
        names = [f"{folder.name}-{i}" for i in (1, 2)]
        for name, (header, rows, questions, settings) in zip(names, rounds, strict=True):
            folder_of(RAW / name, [header, *rows * 20], settings, f"questions: {{{questions}}}")
        for name in names:
            assert [job.run(Study().request(stage, name)) for stage in ("read", "estimate")] == [None, None]
        pair = Pair(*(Round(SURVEYS / name) for name in names), folder)
        return pair, " ".join(differences_between(pair))

    return run


def test_a_rapid_test_is_not_compared_with_microscopy(compared):
    tested = (["test_result"], [["positive"], ["negative"]], "test_result: {}")
    pair, said = compared((*tested, ""), (*tested, "test: microscopy"))
    assert "prevalence" not in pair.changes
    assert "by rapid test before, but by microscopy after" in said
    assert "Malaria prevalence by microscopy" in not_compared(pair)


def test_a_site_that_only_one_round_reached_is_named(compared):
    header, questions = ["site", "net_use"], "site: {}, net_use: {}"
    north = [["North", "yes"], ["North", "no"]]
    _, said = compared((header, north, questions, ""), (header, [*north, ["Lake", "yes"]], questions, ""))
    assert "Only the second round has anyone in “Lake”" in said


def test_an_answer_that_only_one_round_offered_is_shown_and_warned_of(compared):
    def asked(*answers):
        entry = f"cause: {{kind: one, wording: 'What causes malaria?', answers: [{', '.join(answers)}]}}"
        return ["cause"], [[answer] for answer in answers], entry, ""

    pair, said = compared(asked("Mosquitoes", "Sun"), asked("Mosquitoes", "Sun", "Rain"))
    (question,) = questions_of(pair)
    assert [(answer.label, answer.before) for answer in question.in_one_round] == [("Rain", None)]
    assert "The answers on offer differ for “What causes malaria?”" in said


def test_a_field_that_was_worded_differently_is_quoted_from_both_rounds(compared):
    def asked(wording):
        return ["has_net"], [["yes"], ["no"]], f"has_net: {{wording: '{wording}'}}", ""

    pair, said = compared(asked("Do you have a net?"), asked("Does your household have a net?"))
    assert "“Do you have a net?”, but the second “Does your household have a net?”" in said
    assert "has_net=Yes" not in pair.changes


def test_rounds_that_are_alike_get_no_warning(compared):
    alike = (["site", "net_use"], [["North", "yes"], ["South", "no"]], "site: {}, net_use: {}", "")
    assert compared(alike, alike)[1] == ""

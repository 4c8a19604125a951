import pytest
from hypothesis import given
from hypothesis import strategies as st

from awarenet.questionnaire.building import default_questionnaire
from awarenet.reading.layout.matching import Matcher
from support import QUESTIONS

match = Matcher(default_questionnaire()).match


def found(*headers, **named):
    columns = match([[header] for header in headers], {name: [header] for name, header in named.items()}).columns
    return {name: places for name, places in columns.items() if name in QUESTIONS}


@pytest.mark.parametrize(
    "header",
    [
        "has_net", "Has Net", "Q17", "q.17", "Q 17:", "17.", "17)", "Question 17", "nets/q17", "nets-has_net",
        "Section B - Q17", "Q17_has_net", "Ｑ１７", "Do you have ITN now?",
        "DO YOU HAVE AN ITN NOW", "has_net_001", "Q3. Do you have ITN now?",
        "Do you have a mosquito net now? (1=Yes, 0=No)", "17. Is there a bed net in your home?",
        "Avez-vous une moustiquaire ?",
    ],
)  # fmt: skip
def test_ways_to_head_one_question(header):
    assert found(header) == {"has_net": [0]}


@pytest.mark.parametrize("name", [name for name, question in QUESTIONS.items() if question.number])
def test_our_wording_and_the_papers(name):
    question = QUESTIONS[name]
    for wording in (question.wording, *question.other_wordings):
        assert found(f"Group/{question.number}. {wording}") == found(wording) == {name: [0]}


@pytest.mark.parametrize(
    "header",
    [
        "Q1_1", "Q17a", "Q170", "faq1", "17", "Q21_other", "Why did you stop using it?/Other reasons",
        "Q17. Do you have a radio now?", "Did you have malaria in the last two years?",
        "Do you have an untreated net now?",
        "Did your child sleep under a net last night?", "Malaria is not transmitted to human through mosquitoes bite.",
        "13. ITNs are less effective than using mosquito coils or sprays.", "Q3. What is your age?",
        "Mosquito coils or sprays are more effective than using ITNs.",
        "There is inadequate level of awareness and sensitization on malaria prevention.",
    ],
)  # fmt: skip
def test_near_misses_match_nothing(header):
    assert found(header) == {}


def test_wording_outranks_a_number():
    assert found("Q17", "Do you have ITN now?") == {"has_net": [1]}


def test_numbers_are_not_trusted_once_one_means_another_question():
    assert found("Q1", "Q2", "Q3", net_use="Q3") == {"net_use": [2]}


@given(st.lists(st.text(max_size=60) | st.text("Qq0127./-_:[]() ²٣ⅷnet", max_size=14), max_size=4))
def test_any_headers_leave_a_known_column_matched_and_give_no_column_two_questions(headers):
    columns = found(*headers, QUESTIONS["q9"].other_wordings[0])
    assert len(headers) in columns["q9"]
    places = [place for each in columns.values() for place in each]
    assert len(places) == len(set(places))

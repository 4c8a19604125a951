import pytest
from hypothesis import given
from hypothesis import strategies as st

from awarenet.questionnaire.choices import AGREEMENT, USUAL_CHOICES
from awarenet.questionnaire.vocabulary import BLANK, DECLINED, MISSING_CODE, UNREADABLE, USUAL_SCALES
from awarenet.reading.answers.cells import Column, read_column
from awarenet.text import key


def meanings(*cells, scale="agreement", **known):
    return read_column(Column(USUAL_CHOICES[scale], list(cells), **known)).meanings


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["Agree", " AGREE. ", "A", "4", "4.0", "4,0", "4 - Agree", "Agree (4)", "agreed", "D'accord", "Concordo"], 3),
        (["Disagree", "dis-agree", "D", "Pas d’accord", "Pas dâ€™accord", "Discordo", "do not agree"], 1),
        (["Undecided", "N", "Neither agree nor disagree", "Ni d'accord, ni pas d'accord"], 2),
        (["Don't know", "refused", "Ne sait pas", "Não sei", "8 - Don't know"], DECLINED),
        (["", " ", "N/A", "NA", "-"], BLANK),
        (["99", "-99"], MISSING_CODE),
        (["2.7", "-1", "abc", "0", "6", "=4", "1-2", "agree/disagree", "agree somewhat not", "None"], UNREADABLE),
    ],
)
def test_likert_cells(cells, expected):
    assert [meanings(cell)[0] for cell in cells] == [expected] * len(cells)


def test_labels_outrank_codes_and_set_the_direction_of_bare_ones():
    assert meanings("1 - Strongly agree", "2", "5 - Strongly disagree") == [4, 3, 0]
    assert meanings("9", "2", labels={"9": "Strongly agree"}) == [4, UNREADABLE]
    assert meanings("1", "2", scale="yes_no", header="Owns (1 = no, 2 = yes)") == [1, 0]


def test_somewhat_counts_only_on_a_five_point_scale():
    assert meanings("Somewhat agree", "Strongly agree") == [3, 4]
    assert meanings("Somewhat agree", "Agree") == [UNREADABLE, 3]


def test_the_users_word_outranks_all():
    assert meanings("None", "Yes", scale="frequency", given={"none": 2, "yes": 1}) == [2, 1]


def test_no_text_stands_for_two_choices():
    for scale in USUAL_SCALES.values():
        pairs = {(key(text), name) for name, texts in scale.choices.items() for text in texts}
        assert len(pairs) == len(dict(pairs))


@given(st.text(max_size=6), st.sampled_from(["disagree", "pas d'accord", "discordo"]), st.text(max_size=6))
def test_nothing_around_disagree_makes_it_agree(before, word, after):
    assert meanings(before + word + after)[0] < AGREEMENT.names.index("4")

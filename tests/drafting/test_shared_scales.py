"""Items that share a scale share its points."""

import pandas as pd
import pytest

from awarenet.drafting.draft import write_draft
from support import folder_of, indicators

ABLE = ["Surely Unable", "Perhaps Unable", "Perhaps Able", "Surely Able"]
AGREE = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


def filled(points, *rare):
    return [*rare, *(points * 60)][:60]


def drafted_shares(folder, name, **columns):
    write_draft(folder_of(folder, pd.DataFrame(columns)))
    found = indicators(folder).items()
    return {each.partition("=")[2]: round(60 * share) for each, share in found if each.startswith(f"{name}=")}


@pytest.mark.parametrize(
    "points",
    [
        ABLE,
        [point.upper() for point in ABLE],
        ["I do not worry about it at all", "I worry a little", "I worry", "I worry a lot"],
        ["1", "2", "3", "4"],
    ],
)
@pytest.mark.parametrize("times", [0, 1])
def test_a_point_that_is_rare_or_absent_in_one_item(tmp_path, points, times):
    item = filled(points[1:], *points[:times])
    found = drafted_shares(tmp_path, "c", a=filled(points), b=filled(points[::-1]), c=item)
    assert found == {point: item.count(point) for point in points}
    assert ("Nobody chose" in (tmp_path / "questionnaire.yaml").read_text(encoding="utf-8")) == (times == 0)


@pytest.mark.parametrize("points", [ABLE, ["Not At All", "A Little", "Quite A Lot", "Very Much"]])
def test_a_point_that_one_person_chose_in_one_item(tmp_path, points):
    found = drafted_shares(tmp_path, "a", a=filled(points[1:]), b=filled(points[1:], points[0]))
    assert found == dict(zip(points, [0, 20, 20, 20], strict=True))


def test_typed_text_beside_a_rare_point_still_counts_as_other(tmp_path):
    found = drafted_shares(tmp_path, "b", a=filled(ABLE), b=filled(ABLE[1:], ABLE[0], "Ask Zorvan", "See Quilla"))
    assert found == dict(zip([*ABLE, "Other"], [1, 19, 19, 19, 2], strict=True))


def test_yes_and_no_borrow_only_an_answer_that_they_have(tmp_path):
    columns = {"a": filled(["Yes", "No", "Only At Night"]), "b": filled(["Yes", "No"], "Only At Night")}
    assert drafted_shares(tmp_path, "b", **columns, c=filled(["Yes", "No"])) == {
        "Yes": 30,
        "No": 29,
        "Only At Night": 1,
    }
    assert "c=Only At Night" not in indicators(tmp_path)


def test_three_points_beside_five_stay_three(tmp_path):
    five, three = filled(AGREE), filled(AGREE[1:4])
    assert list(drafted_shares(tmp_path, "c", a=five, b=five, c=three, d=three)) == AGREE[1:4]

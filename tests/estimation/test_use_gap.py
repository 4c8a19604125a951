"""The use gap and the target population, on invented surveys that are small enough to work out by hand."""

import pytest

from awarenet.check import Check
from support import SHARED, folder_of, indicators, needs_shared, write_csv


def test_from_counts_one_households_spare_places_do_not_cancel_anothers_crowding(tmp_path):
    folder_of(tmp_path, [["members", "nets", "sleepers"], [4, 2, 1], [6, 2, 6], [5, 0, 0], [5, 1, 1]])
    found = indicators(tmp_path)
    assert (found["access"], found["b"], found["use_gap"]) == pytest.approx((10 / 20, 8 / 20, (3 + 0 + 0 + 1) / 20))


def test_without_counts_it_is_the_owners_who_do_not_use_their_net(tmp_path):
    answers = [["yes", "always"], ["yes", "sometimes"], ["yes", "never"], ["yes", ""], ["no", ""], ["no", "never"]]
    found = indicators(folder_of(tmp_path, [["has_net", "net_use"], *answers]))
    assert found["use_gap"] == pytest.approx(4 / 6 * 1.5 / 3)
    assert found["use_gap"] == pytest.approx(found["ownership"] - found["b"])


def test_it_is_a_share_of_people_where_only_households_say_who_has_a_net(tmp_path):
    write_csv(tmp_path / "a.csv", [["household", "has_net"], [1, "yes"], [2, "no"], [3, "no"]])
    members = [[1, "yes"], [1, "no"], [1, "no"], [1, "no"], [2, "no"], [3, "no"]]
    write_csv(tmp_path / "b.csv", [["household", "net_use"], *members])
    gap = Check(tmp_path).indicators["use_gap"]
    assert (gap.estimate, gap.denominator) == (pytest.approx(3 / 6), "people listed in the households")


def test_members_who_are_left_out_by_keep_do_not_count_as_non_users(tmp_path):
    write_csv(tmp_path / "a.csv", [["household", "nets", "members"], [1, 1, 2], [2, 1, 2]])
    members = [[1, "female", "yes"], [1, "male", "yes"], [2, "female", "yes"], [2, "male", "yes"]]
    write_csv(tmp_path / "b.csv", [["household", "sex", "net_use"], *members])
    (tmp_path / "survey.yaml").write_text("keep: {sex: female}")
    assert indicators(tmp_path)["use_gap"] == 0


def test_use_alone_gives_no_gap(tmp_path):
    assert "use_gap" not in indicators(folder_of(tmp_path, [["net_use"], ["yes"], ["no"]]))


def test_the_target_population_is_the_denominator(tmp_path):
    folder_of(tmp_path, [["net_use"], ["yes"], ["no"]], "target_population: women aged 15–49")
    assert Check(tmp_path).indicators["b"].denominator == "women aged 15–49"


@needs_shared
def test_the_dhs_model_data_agree_with_r():
    gap = Check(SHARED / "public-data/dhs-recodes").indicators["use_gap"]
    assert (round(gap.estimate, 6), round(gap.se, 6)) == (0.038093, 0.002573)

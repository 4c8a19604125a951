"""Areas are paired with a map by their names, and never by a guess."""

import pytest

from awarenet import InputError
from awarenet.maps.area_map import area_map, map_warnings
from awarenet.settings import Areas
from awarenet.yamlfile import parse_yaml
from invented_maps import row_of_squares


@pytest.fixture
def paired(tmp_path):
    def run(areas, properties, parts=1, is_part=False, **settings):
        file = row_of_squares(tmp_path / "map.geojson", properties)
        return area_map(file, areas, parts, Areas(**settings), parse_yaml("areas: {}", "survey.yaml"), is_part)

    return run


def areas_of(found):
    return [outline.area for outline in found.outlines]


def test_case_accents_and_spacing_do_not_matter_and_the_property_is_found(paired):
    names = ["Ségou", "Akwa Ibom", "N'Djamena", "Elsewhere"]
    properties = [{"country": "X", "code": i, "NAME_2": name} for i, name in enumerate(names)]
    found = paired(["SEGOU", "akwa-ibom", "Ndjamena"], properties)
    assert areas_of(found) == ["SEGOU", "akwa-ibom", "Ndjamena", None]
    assert (found.properties, found.unpaired) == (["NAME_2"], [])


def test_a_near_name_is_suggested_and_paired_only_by_the_setting(paired):
    areas, names = ["Kano", "Nassarawa"], ["Kano", "Nasarawa", "Lagos"]
    found = paired(areas, names)
    assert areas_of(found) == ["Kano", None, None]
    (warning,) = map_warnings(found, "map.geojson", ["state"])
    assert "Nassarawa (nearest: Nasarawa)" in warning
    assert 'areas: {names: {"Nassarawa": "___"}}' in warning
    assert areas_of(paired(areas, names, names={"Nassarawa": "Nasarawa"})) == ["Kano", "Nassarawa", None]


SURULERES = [
    {"state": "Lagos", "lga": "Surulere", "code": "L1"},
    {"state": "Oyo", "lga": "Surulere", "code": "O1"},
    {"state": "Oyo", "lga": "Iseyin", "code": "O2"},
]


def test_a_name_that_two_features_have_needs_its_state_or_its_code(paired):
    found = paired(["Iseyin", "Surulere"], SURULERES)
    assert areas_of(found) == [None, None, "Iseyin"]
    assert found.unpaired[0].why == "could be any of 2 areas of the map"
    assert areas_of(paired(["Iseyin", "Surulere"], SURULERES, names={"Surulere": "O1"})) == [None, "Surulere", "Iseyin"]
    with_states = ["Lagos, Surulere", "Oyo, Surulere", "Oyo, Iseyin"]
    assert areas_of(paired(with_states, SURULERES, parts=2)) == with_states


def test_two_areas_of_the_survey_never_share_a_feature(paired):
    found = paired(["Sète", "Sete", "Agde"], ["Sete", "Agde"])
    assert areas_of(found) == [None, "Agde"]
    assert {each.area for each in found.unpaired} == {"Sète", "Sete"}


def test_a_map_of_districts_serves_a_survey_by_state(paired):
    districts = [{"state": state, "lga": f"{state} {part}"} for state in ("Kano", "Oyo") for part in ("East", "West")]
    assert areas_of(paired(["Kano", "Oyo"], districts)) == ["Kano", "Kano", "Oyo", "Oyo"]


def test_codes_are_paired_only_by_a_named_property(paired):
    properties = [{"OBJECTID": 1, "code": "02"}, {"OBJECTID": 2, "code": "01"}]
    unnamed = paired(["1", "2"], properties)
    assert (unnamed.outlines, len(unnamed.unpaired)) == ([], 2)
    assert areas_of(paired(["1", "2"], properties, property=["code"])) == ["2", "1"]


def test_a_few_shared_names_do_not_make_a_map_of_another_level_fit(paired):
    assert paired(["Bauchi", "Hong", "Gombi", "Song", "Mubi"], ["Bauchi", "Adamawa", "Kano"]).outlines == []


def test_names_that_fit_two_levels_of_a_map_need_the_property(paired):
    properties = [{"NAME_1": state, "NAME_2": lga} for state in ("Bauchi", "Gombe") for lga in (state, f"{state} East")]
    found = paired(["Bauchi", "Gombe"], properties)
    assert found.outlines == []
    assert "NAME_1 and NAME_2 fit equally well" in found.unpaired[0].why
    assert areas_of(paired(["Bauchi", "Gombe"], properties, property=["NAME_2"])) == ["Bauchi", None, "Gombe", None]


def test_pairing_without_the_state_is_warned_of_and_a_district_can_be_named_alone(paired):
    found = paired(["South, Obi", "South, Ife"], ["Obi", "Ile-Ife"], parts=2, names={"Ife": "Ile-Ife"})
    assert areas_of(found) == ["South, Obi", "South, Ife"]
    (warning,) = map_warnings(found, "map.geojson", ["state", "lga"])
    assert "paired by 'lga' alone" in warning


@pytest.mark.parametrize(("differing", "expected"), [("Shape_Area", ["Bassa", "Bassa"]), ("state_code", [None, None])])
def test_islands_share_an_area_but_namesakes_with_other_codes_do_not(paired, differing, expected):
    properties = [
        {"name": name, "source": "X", differing: i} for i, name in enumerate(["Bassa", "Bassa", "Jos", "Obi"])
    ]
    assert areas_of(paired(["Bassa", "Jos", "Obi"], properties))[:2] == expected


def test_a_letter_with_a_stroke_is_the_letter_but_two_numbers_are_not_one(paired):
    assert areas_of(paired(["Dak Lak", "Ward 1.2"], ["Đắk Lắk", "Ward 12"])) == ["Dak Lak", None]


def test_two_areas_cannot_be_paired_with_one_feature(paired):
    with pytest.raises(InputError, match="'Kano North' and 'Kano South' are both paired with 'Kano'"):
        paired(["Kano North", "Kano South"], ["Kano"], names={"Kano North": "Kano", "Kano South": "Kano"})


def test_a_part_of_a_split_survey_gets_only_its_own_areas(paired):
    assert areas_of(paired(["A", "B"], ["A", "B", "C"], is_part=True)) == ["A", "B"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"property": ["lgaa"]}, "no property 'lgaa'.\nDid you mean 'lga'"),
        ({"names": {"Iseyin": "Iseyn"}, "property": ["lga"]}, "no area 'Iseyn'.\nDid you mean 'Iseyin'"),
        ({"names": {"Iseyin": "Surulere"}}, "2 areas of the map are called 'Surulere'"),
    ],
)
def test_a_mistaken_setting_is_an_error(paired, settings, message):
    with pytest.raises(InputError, match=message):
        paired(["Iseyin"], SURULERES, **settings)

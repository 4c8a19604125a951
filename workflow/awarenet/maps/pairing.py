"""Pair a survey's areas with the features of a map by their names. A doubtful pair is reported, and never made."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

from awarenet.errors import suggest
from awarenet.maps.geojson import Feature
from awarenet.results.areas import Unpaired
from awarenet.settings import Areas
from awarenet.text import key, number
from awarenet.yamlfile import Document

_ENOUGH_TO_RECOGNISE = 1 / 3  # of the areas. Fewer may be towns that are named after their province, or the reverse.
_AREAS_SAMPLED, _MOST_SUGGESTED = 20, 200
_OF_ONE_SHAPE = re.compile(r"^(id|fid|gid|object_?id\w*)$|shape_?(area|len)|sq_?km|km2|perimeter", re.IGNORECASE)
Name = tuple[str, ...]  # with a part for each column that names an area


@dataclass(frozen=True)
class Pairing:
    properties: list[str]
    area_of: dict[int, str]  # by the feature's position
    unpaired: list[Unpaired]

    def name_of(self, feature: Feature) -> str:
        return ", ".join(feature.properties.get(each, "") for each in self.properties)


@cache
def _plain(name: str) -> str:
    """Without case, accents, spacing and punctuation, or the stroke or hook of a letter such as đ or ƙ."""
    return "".join(map(_base_letter, key(name)))


def _base_letter(letter: str) -> str:
    found = re.match(r"LATIN SMALL LETTER (\w) WITH", unicodedata.name(letter, ""))
    return found[1].lower() if found else letter


def pair(areas: Sequence[str], parts: int, features: Sequence[Feature], asked: Areas, document: Document) -> Pairing:
    """Each area's name has so many `parts`, such as a state and a district. `document` is survey.yaml."""
    names = {area: tuple(area.split(", ", parts - 1)) for area in areas}
    by_hand = _named_by_user(areas, asked.names)
    left = {area: name for area, name in names.items() if area not in by_hand}
    if asked.property:
        properties, doubt = _checked_properties(asked.property, features, document), ""
    else:
        properties, doubt = _find_properties(list(left.values()), features)
        if doubt and by_hand:  # The names that the user gave may show which property is meant.
            properties, doubt = _find_properties([*left.values(), *((each,) for each in by_hand.values())], features)
    pairing = Pairing(properties, {}, [])
    for area, name_in_map in by_hand.items():
        for i in _features_called(name_in_map, features, pairing, document):
            if (other := pairing.area_of.setdefault(i, area)) != area:
                cause = f"'{other}' and '{area}' are both paired with '{name_in_map}', which can show only one of them."
                raise document.error(("areas", "names"), cause, "To count them as one, recode them under 'answers'.")
    if doubt:
        _list_with_nearest_names(list(left), f"was not paired, because {doubt}", features, pairing)
    else:
        _pair_by_name(left, features, pairing)
    return pairing


def _named_by_user(areas: Sequence[str], names: Mapping[str, str]) -> dict[str, str]:
    """An entry for an area that this survey lacks is no error, since rounds and states may share the setting."""
    loosely = {_plain(area): name for area, name in names.items()}
    last_parts = Counter(_plain(area.rpartition(", ")[2]) for area in areas)

    def in_map(area: str) -> str | None:
        last_part = _plain(area.rpartition(", ")[2])
        by_last_part = loosely.get(last_part) if last_parts[last_part] == 1 else None
        return names.get(area) or loosely.get(_plain(area)) or by_last_part

    return {area: name for area in areas if (name := in_map(area))}


def _all_properties(features: Sequence[Feature]) -> list[str]:
    return list(dict.fromkeys(name for feature in features for name in feature.properties))


def _checked_properties(wanted: Sequence[str], features: Sequence[Feature], document: Document) -> list[str]:
    known = _all_properties(features)
    for name in wanted:
        if name not in known:
            raise document.error(("areas", "property"), f"the map has no property '{name}'.", suggest(name, known))
    return list(wanted)


def _find_properties(names: Sequence[Name], features: Sequence[Feature]) -> tuple[list[str], str]:
    """The property of each part of a name, and any doubt about that of the last and finest part.

    A number could match any serial number, so numbers are no evidence.
    """
    values = {
        name: {_plain(feature.properties[name]) for feature in features if name in feature.properties}
        for name in _all_properties(features)
    }
    found: list[str] = []
    for position in range(1, max(map(len, names), default=0) + 1):
        wanted = {_plain(name[-position]) for name in names if len(name) >= position}
        in_words = {part for part in wanted if number(part) is None}
        matched = {name: len(in_words & own) for name, own in values.items() if name not in found}
        best = max(matched, key=lambda name: matched[name], default=None)
        if best is None or matched[best] < max(_ENOUGH_TO_RECOGNISE * len(wanted), 1):
            break
        rivals = [name for name in matched if matched[name] == matched[best]]
        if len(names[0]) == 1 and len({_features_with(in_words, name, features) for name in rivals}) > 1:
            return [best], f"the map's properties {' and '.join(rivals)} fit equally well; give one as 'property'"
        found.insert(0, best)
    return (found, "") if found else (_most_alike(names, values), "too few names agree with the map's")


def _features_with(names: Container[str], property_name: str, features: Sequence[Feature]) -> tuple[str, ...]:
    """Which of these names each feature has in this property, if any."""
    values = (_plain(feature.properties.get(property_name, "")) for feature in features)
    return tuple(value if value in names else "" for value in values)


def _most_alike(names: Sequence[Name], values: Mapping[str, set[str]]) -> list[str]:
    """The property that most looks as if it held these names. It serves only to suggest some."""
    sample = [_plain(name[-1]) for name in names[:_AREAS_SAMPLED]]

    def likeness(property_name: str) -> tuple[int, int]:
        in_words = [value for value in values[property_name] if value.isalpha()]
        return sum(bool(get_close_matches(name, in_words, 1)) for name in sample), len(in_words)

    return [max(values, key=likeness)] if values else []


def _features_called(name: str, features: Sequence[Feature], pairing: Pairing, document: Document) -> list[int]:
    """By its name, or else by any value that only one feature has, such as its code."""
    wanted = _plain(name)
    found = [i for i, feature in enumerate(features) if _plain(pairing.name_of(feature)) == wanted]
    found = found or [i for i, feature in enumerate(features) if wanted in map(_plain, feature.properties.values())]
    if not found:
        hint = suggest(name, dict.fromkeys(map(pairing.name_of, features)))
        raise document.error(("areas", "names"), f"the map has no area '{name}'.", hint)
    codes = _codes_of(found, features) if len(found) > 1 else []
    if len(codes) > 1 and not _are_one_area(found, features) and not _names_a_higher_level(features, pairing):
        hint = f"Give a value that only one of them has: {', '.join(codes)}."
        raise document.error(("areas", "names"), f"{len(found)} areas of the map are called '{name}'.", hint)
    return found


def _are_one_area(positions: Sequence[int], features: Sequence[Feature]) -> bool:
    """The islands of one area may be features of their own, which differ only in their size and serial number."""

    def identity(feature: Feature) -> dict[str, str]:
        return {name: text for name, text in feature.properties.items() if not _OF_ONE_SHAPE.search(name)}

    first = identity(features[positions[0]])
    return len(first) > 1 and all(identity(features[i]) == first for i in positions)


def _names_a_higher_level(features: Sequence[Feature], pairing: Pairing) -> bool:
    """Whether the features are the parts of the named areas, as in a map of districts for a survey by state."""
    counts = Counter(map(pairing.name_of, features))
    return sum(count > 1 for count in counts.values()) > max(len(counts) / 2, 1)


def _codes_of(positions: Sequence[int], features: Sequence[Feature]) -> list[str]:
    """For each of these features, a value that no other feature has."""
    counts = Counter(text for feature in features for text in set(feature.properties.values()))
    own = ([text for text in features[i].properties.values() if counts[text] == 1] for i in positions)
    return [min(texts, key=lambda text: number(text) is not None) for texts in own if texts]


def _pair_by_name(names: Mapping[str, Name], features: Sequence[Feature], pairing: Pairing) -> None:
    by_key: dict[Name, list[int]] = defaultdict(list)
    for i, feature in enumerate(features):
        if i not in pairing.area_of:
            by_key[tuple(_plain(feature.properties.get(each, "")) for each in pairing.properties)].append(i)
    keys = {area: tuple(map(_plain, name[-len(pairing.properties) :])) for area, name in names.items()}
    claims, is_higher_level, missing = Counter(keys.values()), _names_a_higher_level(features, pairing), []
    for area, plain in keys.items():
        found = by_key.get(plain, []) if all(plain) else []
        if not found:
            missing.append(area)
        elif claims[plain] > 1:
            why = "has the same name as another area of the survey"
            pairing.unpaired.append(Unpaired(area, why, _codes_of(found, features)))
        elif len(found) > 1 and not is_higher_level and not _are_one_area(found, features):
            why = f"could be any of {len(found)} areas of the map"
            pairing.unpaired.append(Unpaired(area, why, _codes_of(found, features)))
        else:
            pairing.area_of.update(dict.fromkeys(found, area))
    _list_with_nearest_names(missing, "is not in the map", features, pairing)


def _list_with_nearest_names(areas: Sequence[str], why: str, features: Sequence[Feature], pairing: Pairing) -> None:
    """Only a feature that has no area yet is suggested."""
    names = (pairing.name_of(feature) for i, feature in enumerate(features) if i not in pairing.area_of)
    free = {_plain(name): name for name in names if name}
    for area in areas:
        # The search is slow, and a reader who sees so many will fix the cause and not each name.
        nearest = get_close_matches(_plain(area), free, 3, 0.4) if len(pairing.unpaired) < _MOST_SUGGESTED else []
        pairing.unpaired.append(Unpaired(area, why, [free[each] for each in nearest]))

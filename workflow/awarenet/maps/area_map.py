"""The map of one survey: its file, read, paired with the survey's areas and simplified."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from awarenet.errors import plural, some
from awarenet.maps.geojson import read_geojson
from awarenet.maps.outlines import simplified_rings
from awarenet.maps.pairing import pair
from awarenet.results.areas import AreaMap, Outline
from awarenet.settings import Areas
from awarenet.yamlfile import Document


def area_map(file: Path, areas: Sequence[str], parts: int, asked: Areas, document: Document, is_part: bool) -> AreaMap:
    """A survey that `is_part` of a larger one gets only its own areas, so that they fill the map."""
    features = read_geojson(file)
    pairing = pair(areas, parts, features, asked, document)
    drawn = [i for i in range(len(features)) if i in pairing.area_of or not is_part] if pairing.area_of else []
    rings = simplified_rings([features[i] for i in drawn]) if drawn else []
    outlines = [
        Outline(pairing.area_of.get(i), pairing.name_of(features[i]), own) for i, own in zip(drawn, rings, strict=True)
    ]
    return AreaMap(pairing.properties, outlines, pairing.unpaired)


def map_warnings(found: AreaMap, file: str, by: Sequence[str]) -> Iterator[str]:
    if found.outlines and len(found.properties) < len(by):
        yield (
            f"The map {file} does not have the survey's names for '{by[-len(found.properties) - 1]}', so the areas "
            f"were paired by '{by[-1]}' alone. Check that each is drawn in its right place."
        )
    if not found.unpaired:
        return
    first = found.unpaired[0]
    example = json.dumps({first.area: "___"}, ensure_ascii=False)
    names = [f"{each.area} (nearest: {some(each.nearest)})" if each.nearest else each.area for each in found.unpaired]
    outcome = "" if found.outlines else " So no map is drawn."
    yield (
        f"{plural(len(names), 'area')} could not be paired with the map {file}: {some(names, 8)}.{outcome} "
        f"“{first.area}” {first.why}. Pair them in survey.yaml, as in areas: {{names: {example}}}, "
        "or name the property that holds the map's names under 'areas: property'."
    )

"""A national household survey with as many districts as Nigeria has, and their map. All of it is invented."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from timing import AWARENET, fastest, peak_memory, run, say, unit

_COLUMNS, _ROWS = 43, 18  # of districts, which makes 774
_CLUSTERS, _HOUSEHOLDS = 5, 8  # in each district and in each cluster. With fewer clusters, no verdict is computed.
_POINTS_OF_A_SIDE = 150
_SETTINGS = """
invented: true
columns: {stratum: state, cluster: ea, weight: weight}
areas: {by: lga, table: figures.csv, map: lga.geojson}
"""
_QUESTIONNAIRE = "questions: {members: {}, nets: {}, sleepers: {}, child_age: {}, test_result: {}}"


def _households(rng: np.random.Generator) -> pd.DataFrame:
    districts = _COLUMNS * _ROWS
    cluster = np.repeat(np.arange(districts * _CLUSTERS), _HOUSEHOLDS)
    district = cluster // _CLUSTERS
    members = rng.integers(1, 10, len(cluster))
    nets = rng.binomial(members, rng.uniform(0.1, 0.5, districts)[district])
    is_positive = rng.random(len(cluster)) < rng.uniform(0.05, 0.6, districts)[district]
    columns = {
        "state": district // 21,
        "lga": [f"District {i}" for i in district],
        "ea": cluster,
        "weight": rng.uniform(0.5, 2, districts * _CLUSTERS).round(3)[cluster],
        "members": members,
        "nets": nets,
        "sleepers": rng.binomial(np.minimum(members, 2 * nets), rng.uniform(0.5, 1, districts)[district]),
        "child_age": rng.integers(1, 5, len(cluster)),
        "test_result": np.where(is_positive, "positive", "negative"),
    }
    return pd.DataFrame(columns)


def _district(i: int) -> dict[str, object]:
    """A square whose sides are bent by waves that depend only on the place, so that neighbours still meet."""
    along, zero = np.linspace(0, 1, _POINTS_OF_A_SIDE, endpoint=False), np.zeros(_POINTS_OF_A_SIDE)
    row, column = divmod(i, _COLUMNS)
    x = column + np.concatenate([along, zero + 1, 1 - along, zero, [0]])
    y = row + np.concatenate([zero, along, zero + 1, 1 - along, [0]])
    bent_x = x + sum(0.2 / k * np.sin(k * (y + 0.3 * x)) for k in (2, 7, 23, 61))
    bent_y = y + sum(0.2 / k * np.sin(k * (x - 0.3 * y)) for k in (3, 11, 29, 67))
    ring = np.column_stack([3 + 0.27 * bent_x, 4 + 0.5 * bent_y]).round(6).tolist()
    geometry = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "properties": {"name": f"District {i}"}, "geometry": geometry}


def new_study(study: Path) -> list[object]:
    """Returns the command that runs it."""
    run([*AWARENET, "init", study])
    folder, rng, count = study / "data/raw/national", np.random.default_rng(1), _COLUMNS * _ROWS
    folder.mkdir()
    _households(rng).to_csv(folder / "households.csv", index=False)
    figures = {"lga": [f"District {i}" for i in range(count)], "population": 250_000}
    pd.DataFrame(figures | {"incidence": rng.integers(50, 600, count)}).to_csv(folder / "figures.csv", index=False)
    features = [_district(i) for i in range(count)]
    (folder / "lga.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    (folder / "survey.yaml").write_text(_SETTINGS)
    (folder / "questionnaire.yaml").write_text(_QUESTIONNAIRE)
    return [*AWARENET, "run", study, "--cores", 2]


def districts_and_maps() -> None:
    with TemporaryDirectory() as scratch:
        commands = [new_study(Path(scratch, f"study-{i}")) for i in range(3)]
        memory = peak_memory(commands.pop())
        time = min(fastest(lambda command=command: run(command), rounds=1)[0] for command in commands)
        size = Path(scratch, "study-0/results/surveys/national/report.html").stat().st_size / 1e6
    measured = f"{time:.0f} s, {time / unit():.1f} units; {memory:.2f} GB; a report of {size:.1f} MB"
    is_met = time <= 10 * unit() and memory < 1.5 and size < 5
    say("30,960 households in 774 areas, with maps, to all outputs", measured, "10 units, 1.5 GB, 5 MB", is_met)

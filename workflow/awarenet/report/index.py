"""Every survey side by side, and the change between rounds."""

from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

import pandas as pd

from awarenet.estimation.planning import difference
from awarenet.report.html import write_page
from awarenet.report.numbers import known
from awarenet.report.results import Folder
from awarenet.tables import write_table

_ESTIMATE = ["estimate", "se", "lower", "upper", "n"]
_CHANGE = ["before", "after", "indicator", "label", "estimate_before", "estimate_after", "difference", "se"]


def write_index(results: Path, names: Sequence[str], failed: Sequence[str], compare: Sequence[Sequence[str]]) -> None:
    """R0 is left out on purpose: places must not be ranked by it."""
    folders = {name: Folder(results / "surveys" / name) for name in names}
    indicators = {name: folder.keyed("indicators") for name, folder in folders.items()}
    lines = [{"survey": name} | row for name, rows in indicators.items() for row in rows.values()]
    write_table(results / "surveys.csv", pd.DataFrame(lines, columns=["survey", "indicator", *_ESTIMATE]))
    changes, unlike = [], []
    for before, after in (pair for pair in compare if set(pair) <= folders.keys()):
        scorings = [folders[name].data("statistics")["scores"] for name in (before, after)]
        shared = scorings[0].keys() & scorings[1].keys()
        unlike += [(before, after)] * any(
            scorings[0][name]["scoring"] != scorings[1][name]["scoring"] for name in shared
        )
        for key, old in indicators[before].items():
            # One name can stand for different questions in two questionnaires.
            if (
                (new := indicators[after].get(key))
                and new["label"] == old["label"]
                and known(new["lower"])
                and known(old["lower"])
            ):
                named = {"before": before, "after": after, "indicator": key}
                named |= {column: old[column] for column in ("label", "unit", "topic")}
                both = {"estimate_before": old["estimate"], "estimate_after": new["estimate"]}
                changes.append(named | both | difference(old, new))
    write_table(results / "comparisons.csv", pd.DataFrame(changes, columns=[*_CHANGE, "lower", "upper"]))
    surveys = [
        {
            "name": name,
            "link": f"surveys/{quote(name)}/report.html",
            "settings": folder.data("provenance")["settings"],
            "indicators": indicators[name],
            "n": max((row["n"] for row in indicators[name].values()), default=0),
        }
        for name, folder in folders.items()
    ]
    content = {"surveys": surveys, "failed": failed, "compare": compare, "changes": changes, "unlike": unlike}
    write_page(results / "index.html", "index.html", title="All surveys", **content)

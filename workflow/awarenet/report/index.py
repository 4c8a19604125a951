"""Every survey side by side, and the change between rounds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pandas as pd

from awarenet.estimation.planning import difference
from awarenet.report.html import write_page
from awarenet.report.numbers import known
from awarenet.report.questions import Share
from awarenet.report.results import Folder
from awarenet.tables import write_table

_ESTIMATE = ["estimate", "se", "lower", "upper", "n"]
_CHANGE = ["before", "after", "indicator", "label", "estimate_before", "estimate_after", "difference", "se"]
_MANY = 5
Row = Mapping[str, Any]


@dataclass(frozen=True)
class Line:
    """`access` is the survey's access, or else its ownership."""

    name: str
    title: str
    link: str
    invented: bool
    n: int
    indicators: Mapping[str, Row]
    access: Row | None
    warnings: int

    @property
    def access_gap(self) -> float | None:
        return 1 - self.access["estimate"] if self.access else None

    @property
    def use_gap(self) -> float | None:
        return (
            max(self.access["estimate"] - self.indicators["b"]["estimate"], 0)
            if self.access and "b" in self.indicators
            else None
        )


def write_index(
    results: Path, names: Sequence[str], failed: Sequence[str], compare: Sequence[Sequence[str]], papers: bool
) -> None:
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
    surveys = [_line(name, folder) for name, folder in folders.items()]
    _rank(results / "figures" / "ranking", surveys)
    content = {"surveys": surveys, "failed": failed, "compare": compare, "changes": changes, "unlike": unlike}
    papers = papers or (results / "papers" / "report.html").is_file()
    write_page(results / "index.html", "index.html", title="All surveys", papers=papers, results=results, **content)


def _line(name: str, folder: Folder) -> Line:
    settings, provenance = folder.data("provenance")["settings"], folder.data("provenance")
    ours = {key: row for key, row in folder.keyed("indicators").items() if row["topic"] in ("nets", "score")}
    return Line(
        name=name,
        title=settings.get("title") or name,
        link=f"surveys/{quote(name)}/report.html",
        invented=settings.get("invented", False),
        n=folder.data("statistics")["design"]["respondents"],
        indicators=ours,
        access=ours.get("access") or ours.get("ownership"),
        warnings=provenance["outcome"]["warnings"],
    )


def _rank(path: Path, surveys: Sequence[Line]) -> None:
    for earlier in path.parent.glob(f"{path.name}.*"):
        earlier.unlink()
    ranked = [survey for survey in surveys if "b" in survey.indicators]
    if len(ranked) < _MANY:
        return
    from awarenet.report.figures.areas import draw_ranking

    def share(survey: Line, row: Row) -> Share:
        return Share(survey.name, row["estimate"], row["lower"], row["upper"])

    use = [share(survey, survey.indicators["b"]) for survey in ranked]
    draw_ranking(path, use, [share(survey, survey.access) if survey.access else None for survey in ranked])

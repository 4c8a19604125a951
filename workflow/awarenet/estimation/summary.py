"""All the statistics of one survey."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from awarenet.errors import plural, some
from awarenet.estimation.association import association
from awarenet.estimation.bootstrap import joint_draws, widened
from awarenet.estimation.design import Design
from awarenet.estimation.estimate import Estimate, Indicator, estimate
from awarenet.estimation.likert import likert_tables
from awarenet.estimation.nets import PARAMETERS, define, score_sets, scored
from awarenet.estimation.planning import sample_size
from awarenet.estimation.reliability import reliability
from awarenet.estimation.subgroups import MARKED_BELOW, subgroups
from awarenet.estimation.tallies import tally_scores
from awarenet.estimation.transitions import markov_rates
from awarenet.reading.survey import Survey
from awarenet.tables import write_json, write_table

DRAWN = (*PARAMETERS, "ownership", "prevalence")
PAPERS_SHARE = 0.6
_FEW_DF = 8


class Statistics:
    """`estimates` holds only what the survey can give. `only` limits the work to some indicators."""

    def __init__(self, survey: Survey, only: Sequence[str] | None = None) -> None:
        self.survey = survey
        self.design = Design.of(survey.people, survey.strata)
        indicators, self.columns = define(survey, only)
        self.indicators = {name: each for name, each in indicators.items() if only is None or name in only}
        found = {name: estimate(each, self.columns, self.design) for name, each in self.indicators.items()}
        if survey.tally is not None:
            labels = {name: entry[0] for name, entry in score_sets(survey).items()}
            for name, score in tally_scores(survey).items():
                found[name] = score
                self.indicators[name] = Indicator(
                    labels.get(name, "Awareness score (M)"), lambda t: t["M"], (), "", 1, 5
                )
        self.estimates: dict[str, Estimate] = {name: each for name, each in found.items() if each}

    def draws(self, count: int, seed: int) -> tuple[pd.DataFrame, dict[str, int]]:
        drawn = {name: self.estimates[name] for name in DRAWN if name in self.estimates}
        return joint_draws(self.indicators, drawn, self.columns, self.design, count, seed)

    def parameter_table(self, literature: Mapping[str, float]) -> pd.DataFrame:
        """What the survey cannot give keeps its literature value, and says so."""
        lines = [
            asdict(self.estimates[name]) | {"parameter": name, "source": "survey"}
            if name in self.estimates
            else {"parameter": name, "estimate": literature.get(name), "n": 0, "source": "literature"}
            for name in PARAMETERS
        ]
        return pd.DataFrame(lines, columns=["parameter", "estimate", "se", "lower", "upper", "n", "source"])

    def describe_design(self) -> dict[str, Any]:
        people, sizes = self.survey.people, self.design.sizes
        return {
            "weighted": "weight" in people,
            "strata": len(sizes) if "stratum" in people else 0,
            "clusters": len(self.design.stratum) if "cluster" in people else 0,
            "df": self.design.df,
            "lonely_strata": int((sizes[np.unique(self.design.stratum)] == 1).sum()) if "stratum" in people else 0,
        }

    def warnings(self) -> list[str]:
        people, said = self.survey.people, []
        if len(people) < MARKED_BELOW:
            said.append(f"With only {plural(len(people), 'respondent')}, every estimate is rough.")
        if self.survey.tally is not None:
            said.append(
                "The data are counts. They cannot show differences between people or sites, and the intervals "
                "assume a simple random sample."
            )
        sites = len(set(people["site"].unique()) - {""}) if "site" in people else 0
        if sites > 1 and "cluster" not in people:
            said.append(
                f"The survey has {sites} sites but declares no clusters. If the sites were sampled, the intervals "
                "are too narrow: name the site's column as 'cluster' under 'columns' in survey.yaml."
            )
        if "cluster" in people and any(self.estimates[p].ignores_clusters for p in PARAMETERS if p in self.estimates):
            said.append("The answers come from one cluster, so the intervals describe that cluster alone.")
        elif "cluster" in people and self.design.df < _FEW_DF:
            said.append(
                f"There are only {len(self.design.stratum)} clusters, so the intervals are themselves uncertain."
            )
        if "omega_u" in self.estimates and "net_use" not in people:
            said.append("Nobody was asked about net use, so omega_u treats all who said when they began as users.")
        return said

    def save(self, processed: Path, results: Path, draws: int, seed: int, margin: float) -> None:
        survey, has_rows = self.survey, self.survey.tally is None
        lines = [{"indicator": k, "label": self.indicators[k].label} | asdict(e) for k, e in self.estimates.items()]
        header = ["indicator", "label", *(field.name for field in fields(Estimate))]
        write_table(results / "indicators.csv", pd.DataFrame(lines, columns=header).drop(columns="ignores_clusters"))
        items, table5 = likert_tables(survey, self.design)
        scale: dict[str, Any] = (
            reliability(scored(survey))
            if has_rows
            else {"why_not": "Counts cannot give alpha, which needs each person's answers."}
        )
        for column in ("item_rest", "alpha_without"):
            items[column] = [scale.get("items", {}).get(name, {}).get(column, np.nan) for name in items["item"]]
        write_table(results / "items.csv", items)
        write_table(results / "likert.csv", table5)
        write_table(results / "subgroups.csv", subgroups(survey.people, self.indicators, self.columns, self.design))
        table, filled = self.draws(draws, seed)
        wide = table.assign(**{k: widened(table[k].to_numpy(), self.indicators[k], self.estimates[k]) for k in table})
        for name, each in (("bootstrap", table), ("draws", wide)):
            write_table(results / f"{name}.csv", each.rename_axis("draw").reset_index())
        write_table(processed / "scores.csv", self._respondent_scores())
        if wrong := score_sets(survey).get("M_reversed"):
            scale["alpha_reversed"] = reliability(scored(survey, wrong[2])).get("alpha")
        write_json(
            results / "statistics.json",
            {
                "design": self.describe_design(),
                "warnings": self.warnings() + self._against_the_rest(scale),
                "reliability": {name: value for name, value in scale.items() if name != "items"},
                "association": self._association(),
                "transitions": markov_rates(self.estimates),
                "next_survey": self._next_survey(margin),
                "draws_not_from_bootstrap": filled,
            },
        )

    def _respondent_scores(self) -> pd.DataFrame:
        people = self.survey.people
        table = people[[name for name in ("id", "file", "row") if name in people]].copy()
        if self.survey.tally is not None:
            return table.iloc[:0]
        for name in score_sets(self.survey):
            answered = self.columns[f"{name}_known"]
            table[name] = self.columns[name] / np.where(answered, answered, np.nan)
        return table

    def _against_the_rest(self, scale: dict[str, Any]) -> list[str]:
        if not (against := scale.get("against")):
            return []
        return [
            f"Answers to {some(against, 6)} run against the other statements, and were not flipped. "
            "To reverse a statement, list it under likert: reverse in survey.yaml."
        ]

    def _association(self) -> dict[str, Any]:
        if self.survey.tally is not None:
            return {"why_not": "Counts do not say whether the aware are the ones who use nets."}
        if not {"M", "b"} <= self.estimates.keys():
            return {"why_not": "This needs both awareness scores and net use."}
        return association(self.columns, self.design)

    def _next_survey(self, margin: float) -> dict[str, Any]:
        use = self.estimates.get("b")
        people = self.survey.people
        measured = use and np.isfinite(use.design_effect) and not use.ignores_clusters and use.df >= _FEW_DF
        effect = use.design_effect if use and measured and {"cluster", "weight", "stratum"} & set(people) else None
        return {
            "margin": margin,
            "share": PAPERS_SHARE,
            "simple": sample_size(PAPERS_SHARE, margin),
            "design_effect": effect,
            "with_design": sample_size(PAPERS_SHARE, margin, max(effect, 1)) if effect else None,
        }

"""Weights, strata and clusters, and the variance that follows from them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from awarenet.arrays import Array


@dataclass(frozen=True)
class Design:
    """Some respondents, as a domain of the whole sample. Units are drawn with replacement within strata.

    `unit` numbers each respondent's cluster from 0, and `stratum` each unit's stratum. `sizes` counts the
    units of each stratum in the whole sample, so it includes those that hold nobody of this domain.
    """

    weight: Array
    unit: Array
    stratum: Array
    sizes: Array

    @classmethod
    def of(cls, people: pd.DataFrame, strata: pd.DataFrame) -> Design:
        weight = people["weight"].to_numpy(float) if "weight" in people else np.ones(len(people))
        stratum = np.zeros(len(people), int)
        if "stratum" in people:
            names = people["stratum"].astype("category").cat
            stratum = pd.Index(strata["stratum"]).get_indexer(names.categories)[names.codes]
        unit = np.arange(len(people))
        if "cluster" in people:
            # Cluster 1 of one stratum is not cluster 1 of the next.
            cluster = pd.factorize(people["cluster"])[0]
            unit, pairs = pd.factorize(stratum * len(people) + cluster)
            stratum = pairs // len(people)
        return cls(weight / weight.mean(), unit, stratum, strata["units"].to_numpy())

    def subset(self, rows: Array) -> Design:
        unit, present = pd.factorize(self.unit[rows])
        return Design(self.weight[rows], unit, self.stratum[present], self.sizes)

    def unclustered(self) -> Design:
        count = len(self.weight)
        return Design(self.weight, np.arange(count), np.zeros(count, int), np.array([count]))

    @cached_property
    def df(self) -> int:
        """Units less strata, among those that hold someone."""
        return len(self.stratum) - len(np.flatnonzero(np.bincount(self.stratum)))

    def unit_totals(self, values: Array) -> Array:
        return np.bincount(self.unit, self.weight * values, len(self.stratum))

    def variance(self, influence: Array) -> float:
        """Of an estimate with these linearised values, whose weighted sum is zero.

        A stratum with one unit is measured from the overall mean, as with R's `survey.lonely.psu = "adjust"`.
        """
        totals = self.unit_totals(influence)
        sums, squares = (np.bincount(self.stratum, part, len(self.sizes)) for part in (totals, totals**2))
        sizes = np.maximum(self.sizes, 2)
        within = (squares - sums**2 / sizes) * sizes / (sizes - 1)
        return max(float(np.where(self.sizes > 1, within, squares).sum()), 0.0)

    def simple_variance(self, influence: Array) -> float:
        """What a simple random sample of the same size would give, with replacement."""
        return float(self.weight.sum() * (self.weight @ influence**2) / max(len(self.weight) - 1, 1))

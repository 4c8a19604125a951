"""Weights, strata and clusters, and the variance that follows from them."""

from __future__ import annotations

from dataclasses import dataclass, replace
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
        if name := next((name for name in ("cluster", "household") if name in people), None):
            # Cluster 1 of one stratum is not cluster 1 of the next.
            cluster = pd.factorize(people[name])[0]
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
        """The variance of an estimate with these linearised values, whose weighted sum is zero."""
        totals = self.unit_totals(influence)
        return _variance(self.stratum, totals, totals**2, self.sizes)

    def covariance(self, influence: Array) -> Array:
        """The covariance matrix of several estimates, each with a column of linearised values."""
        totals = np.column_stack([self.unit_totals(column) for column in influence.T])
        sums = np.column_stack([np.bincount(self.stratum, column, len(self.sizes)) for column in totals.T])
        scale = self.sizes / np.maximum(self.sizes - 1, 1)
        centring = np.where(self.sizes > 1, scale / np.maximum(self.sizes, 1), 0)
        return np.asarray(totals.T @ (totals * scale[self.stratum, None]) - sums.T @ (sums * centring[:, None]))

    def cells(self, pattern: Array) -> Cells:
        """Merge the respondents of one cluster, or without clusters of one stratum, who have the same pattern."""
        clustered = len(self.stratum) < len(self.unit)
        patterns = int(pattern.max(initial=0)) + 1
        keys = self._place * patterns + pattern if self._place.any() else pattern
        cell, found = (keys, None) if keys.max(initial=0) <= len(keys) else pd.factorize(keys)
        count = np.bincount(cell)
        filled = np.flatnonzero(count)
        place, pattern = np.divmod(filled if found is None else found, patterns)
        sums = (count if self._is_unweighted else np.bincount(cell, self.weight**power) for power in (1, 2))
        weight, squares = (each[filled].astype(float) for each in sums)
        unit, stratum = (place, self.stratum) if clustered else (None, place)
        return Cells(
            pattern, count[filled], weight, squares, unit, stratum, self.sizes, self.df or len(self.stratum) - 1
        )

    @cached_property
    def _place(self) -> Array:
        return self.unit if len(self.stratum) < len(self.unit) else self.stratum[self.unit]

    @cached_property
    def _is_unweighted(self) -> bool:
        return bool((self.weight == 1).all())


@dataclass(frozen=True)
class Cells:
    """A design in which alike respondents are merged, so that an estimate costs no more for a million of them.

    `stratum` is that of each `unit`. Without clusters, `unit` is None and `stratum` is that of each cell.
    """

    pattern: Array
    count: Array
    weight: Array  # the sum of the cell's weights
    squares: Array  # and of their squares
    unit: Array | None
    stratum: Array
    sizes: Array
    df: int

    @classmethod
    def counted(cls, counts: Array) -> Cells:
        """A simple random sample with so many respondents of each pattern."""
        pattern, people = np.flatnonzero(counts), int(counts.sum())
        weight = counts[pattern].astype(float)
        return cls(
            pattern, counts[pattern], weight, weight, None, np.zeros_like(pattern), np.array([people]), people - 1
        )

    def unclustered(self) -> Cells:
        people = int(self.count.sum())
        return replace(self, unit=None, stratum=np.zeros_like(self.pattern), sizes=np.array([people]), df=people - 1)

    def units(self, which: Array) -> int:
        """How many sampling units these cells lie in."""
        return int(self.count[which].sum() if self.unit is None else np.count_nonzero(np.bincount(self.unit[which])))

    def is_one_unit(self, which: Array) -> bool:
        return bool(self.count[which].sum() == 1 if self.unit is None else np.ptp(self.unit[which]) == 0)

    def variance(self, influence: Array) -> float:
        if self.unit is None:
            return _variance(self.stratum, self.weight * influence, self.squares * influence**2, self.sizes)
        totals = np.bincount(self.unit, self.weight * influence, len(self.stratum))
        return _variance(self.stratum, totals, totals**2, self.sizes)

    def simple_variance(self, influence: Array) -> float:
        """What a simple random sample of the same size would give, with replacement."""
        return float(self.weight.sum() * (self.weight @ influence**2) / max(self.count.sum() - 1, 1))


def _variance(stratum: Array, totals: Array, squares: Array, sizes: Array) -> float:
    """A stratum with one unit is measured from the overall mean, as with R's `survey.lonely.psu = "adjust"`."""
    totals, squares = (np.bincount(stratum, part, len(sizes)) for part in (totals, squares))
    at_least_two = np.maximum(sizes, 2)
    within = (squares - totals**2 / at_least_two) * at_least_two / (at_least_two - 1)
    return max(float(np.where(sizes > 1, within, squares).sum()), 0.0)

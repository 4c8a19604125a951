"""Indicators that rest on the same answers, and so can be estimated together."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.estimation.design.linearisation import Estimator
from awarenet.estimation.design.sample_design import Cells, Design
from awarenet.results.indicators import Meaning, Topic


@dataclass(frozen=True)
class Indicator:
    meaning: Meaning
    estimator: Estimator


@dataclass(frozen=True, eq=False)
class Family:
    """`pattern` numbers each respondent's answers, and `columns` hold what each pattern adds to each total.

    From a tally there are no respondents, and `counts` says how many had each pattern.
    From a list of nets, `pattern` has an entry for each net, and `owners` gives the row of its household.
    """

    topic: Topic
    indicators: Mapping[str, Indicator]
    columns: Mapping[str, Array]
    pattern: Array
    counts: Array | None = None
    name: str = ""  # of the question or group
    owners: Array | None = None

    def cells(self, design: Design, rows: Array | slice = slice(None)) -> Cells:
        """`design` is that of `rows`, which are in ascending order."""
        if self.counts is not None:
            return Cells.counted(self.counts)
        if self.owners is None:
            return design.cells(self.pattern[rows])
        if isinstance(rows, slice):
            return design.subset(self.owners).cells(self.pattern)
        nets = np.isin(self.owners, rows)
        return design.subset(np.searchsorted(rows, self.owners[nets])).cells(self.pattern[nets])

    def of_each(self, column: str) -> Array:
        """A column with a value for each respondent."""
        return self.columns[column][self.pattern]


def patterns_of(*answers: Array) -> tuple[Array, Array]:
    """A number for each respondent's combination of these, and one respondent who has each."""
    combined, kinds = np.zeros(len(answers[0]), np.int64), 1
    for given in answers:
        if given.dtype.itemsize == 1:
            codes, count = given.astype(np.int64) + 1, int(given.max(initial=0)) + 2
        else:
            codes, values = pd.factorize(given, use_na_sentinel=False)
            count = len(values)
        combined, kinds = (combined * count + codes if kinds > 1 else codes), kinds * count
        if kinds > len(combined):
            combined, values = pd.factorize(combined)
            kinds = len(values)
    examples = np.zeros(int(combined.max(initial=0)) + 1, np.int64)  # a number that nobody has is never looked up
    examples[combined] = np.arange(len(combined))
    return combined, examples

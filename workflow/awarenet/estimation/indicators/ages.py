"""What is known of each row's age, where some ages are in years and others are bands."""

import numpy as np

from awarenet.arrays import Array
from awarenet.reading.answers.age_texts import AgeSpan, age_span
from awarenet.reading.survey import Survey
from awarenet.text import number

_FIVE = 5
_FEW_UNSURE = 0.1  # This is a share of the rows that are known to be under five.


class Ages:
    """Each array has an entry for each row. NaN means that the value is not known.

    Attributes:
        exact: The age in years, unless it is a band.
        start: The lowest age that the row may have.
        end: The row is younger than this.
    """

    def __init__(self, survey: Survey) -> None:
        texts = [""]
        codes: Array = np.zeros(len(survey.people), np.int8)
        if "age" in survey.people:
            texts, codes = survey.people["age"].cat.categories.tolist(), survey.people["age"].cat.codes.to_numpy()
        years = np.array([number(text) for text in texts], float)
        spans = np.array([_span(text) for text in texts], float)
        self.exact, self.start, self.end = years[codes], spans[:, 0][codes], spans[:, 1][codes]
        self.is_band: Array = (np.isnan(years) & np.array(list(map(bool, texts))))[codes]

    @property
    def are_in_years(self) -> bool:
        """Whether most are. A few numbers among bands say little about the rest."""
        return bool(np.isfinite(self.exact).sum() > self.is_band.sum())

    @property
    def may_be_under_five(self) -> Array:
        """The rows with a band such as 0-9, or with one that is not understood."""
        return np.asarray(self.is_band & ~(self.end <= _FIVE) & ~(self.start >= _FIVE))

    @property
    def under_five(self) -> Array:
        """Nobody is marked if the bands hide many children, as with 0-2 and 3-9. The others would be the youngest."""
        known = self.end <= _FIVE
        hides_many = not self.are_in_years and self.may_be_under_five.sum() > _FEW_UNSURE * known.sum()
        return np.asarray(known & (not hides_many))


def _span(text: str) -> AgeSpan:
    years = number(text)
    if years is not None:
        return AgeSpan(years, np.floor(years) + 1)
    return age_span(text) or AgeSpan(np.nan, np.nan)

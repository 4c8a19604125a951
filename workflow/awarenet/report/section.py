"""The shape of an entry in the list of a report's sections."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum

import pandas as pd

from awarenet.report.content import Report
from awarenet.report.results import ModelResults, SurveyResults

Sheets = Callable[[Report], Mapping[str, pd.DataFrame]]  # gives sheets of the workbook, by name


class Part(Enum):
    """The parts of the HTML page, in order. Each has its id, and the id and text of its heading."""

    FRONT = "front", None, None
    SURVEY = "survey", "the-survey", "The survey"
    MODELS = "models", "the-models", "The models"
    DATA = "data", "data-and-methods", "Data and methods"

    def __init__(self, anchor: str, heading_anchor: str | None, heading: str | None) -> None:
        self.anchor, self.heading_anchor, self.heading = anchor, heading_anchor, heading


class Chapter(Enum):
    """The chapters of the Word file, in the order of a manuscript. Each has its heading."""

    BRIEF = None
    METHODS = "Methods"
    SURVEY = "Results"
    LIMITATIONS = "Limitations"
    REFERENCES = "References"
    MODELS = "Appendix: the transmission model"
    APPENDIX = "Appendix: data quality and notes for the analyst"


@dataclass(frozen=True)
class Section:
    """One section of a survey's report.

    Attributes:
        name: Its anchor in the page, and the name of its template in `templates/sections/`.
        title: Its heading. None if it has none, or if its template writes its own.
        part: Where it stands in the HTML page.
        chapter: Where it stands in the Word file.
        is_shown: Whether a report has it.
        sheets: Its sheets of the workbook. They are written even where the section is not shown.
        draw: Draws its figures into `survey.figures`.
        draw_for_model: Draws its figures of one model into `model.figures`.
    """

    name: str
    title: str | None
    part: Part
    chapter: Chapter
    is_shown: Callable[[Report], object] = lambda _: True
    sheets: Sequence[Sheets] = ()
    draw: Callable[[SurveyResults], None] | None = None
    draw_for_model: Callable[[ModelResults], None] | None = None

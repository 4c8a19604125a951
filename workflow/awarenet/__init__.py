"""From a malaria awareness and bed-net survey to model results and a report.

The public interface is `load_survey`, `load_model`, the objects that they return, and `InputError`.
"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from awarenet.errors import InputError

if TYPE_CHECKING:
    from os import PathLike

    from awarenet.model.model import Model
    from awarenet.survey_data import SurveyData

__all__ = ["InputError", "load_model", "load_survey"]
__version__ = "1.0.0"

# Each function imports what it needs: the Snakefile imports this package, and pandas and sympy are slow to load.


def load_survey(path: str | PathLike[str]) -> SurveyData:
    """Read a survey, validate its answers and estimate its indicators. Nothing is written.

    Args:
        path: A survey's folder, such as one under `data/raw/`, or one file. A file is read with the `survey.yaml`
            and the questionnaire of its folder.

    Returns:
        A `SurveyData`, with the DataFrames `responses`, `indicators`, `parameters` and `issues`, and the list
        `warnings`.

    Raises:
        InputError: If the files or their settings fail validation.

    Examples:
        >>> survey = load_survey("data/raw/hong-2025")
        >>> print(survey.parameters.loc["b", "estimate"].round(3), survey.indicators.loc["b", "denominator"])
        0.508 respondents
    """
    from awarenet.survey_data import read_survey_data

    return read_survey_data(Path(path))


def load_model(name_or_file: str | PathLike[str]) -> Model:
    """Load a transmission model, and compile its equations.

    Args:
        name_or_file: The name of a shipped model (`hong`, `ojo`, `oluwafemi`, `gambo` or `programme`), or the path
            of a model's YAML file.

    Returns:
        A `Model`, whose methods give R0, the equilibria, solutions over time and a fit to a prevalence.

    Raises:
        InputError: If there is no such model, or its file is not valid.

    Examples:
        >>> load_model("hong").states
        ('S_u', 'S_a', 'H_i', 'R', 'S_v', 'V_i')
    """
    from awarenet.model.model import Model

    return Model.load(name_or_file)

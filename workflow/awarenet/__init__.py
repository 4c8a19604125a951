"""From a malaria awareness and bed-net survey to model results and a report.

The public surface is `load_model`, the `Model` it returns, and `InputError`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from awarenet.errors import InputError

if TYPE_CHECKING:
    from os import PathLike

    from awarenet.model.model import Model

__all__ = ["InputError", "load_model"]
__version__ = "1.0.0"


def load_model(name_or_file: str | PathLike[str]) -> Model:
    """Load a published model by name, or a model file by path."""
    # Imported late, because the Snakefile imports this package and sympy takes most of a second.
    from awarenet.model.model import Model

    return Model.load(name_or_file)

"""The schema of a paper's file in `claims/`.

Each `computed`, `formula` and `of` is an expression that `Paper.value` evaluates. Each `at` names one of the file's
`sets` of parameter values, and is empty for the values that the paper prints.
"""

from typing import Literal

from awarenet.yamlfile import Strict

FigureKind = Literal["state", "prcc", "elasticities", "sweep", "contours", "runs", "together"]


class Claim(Strict):
    """Something that the paper prints or states, and how to compute it.

    Attributes:
        printed: A number, a bound such as `< 1`, or a range such as `1 to 2`.
        formula: A printed formula, whose value takes the place of `printed`.
        each: Printed values by name. The claim is repeated for each, with `{}` replaced by the name.
        elasticity: Whether to compare the elasticity of `computed` to each parameter in `each`.
        in_words: Whether the paper states the claim in words, so that `printed` is this project's interpretation.
        reading: Any interpretation of the paper that the comparison assumes.
        tolerance: The largest difference that counts as agreement, if the default does not suit.
    """

    place: str
    claim: str
    computed: str
    why: str
    printed: str = ""
    formula: str = ""
    each: dict[str, str] = {}
    elasticity: bool = False
    in_words: bool = False
    at: str = ""
    reading: str = ""
    tolerance: float | None = None


class Finding(Strict):
    """A result that the paper does not state, and how to compute it."""

    place: str
    finding: str
    computed: str
    why: str
    at: str = ""


class Figure(Strict):
    """A figure to redraw. The function for its `kind` in `figures.py` says which of the optional keys it uses."""

    number: str
    kind: FigureKind
    caption: str
    at: str = ""
    state: str = ""
    of: str = ""
    parameters: list[str] = []
    groups: list[list[str]] = []
    levels: list[float] = []
    show: dict[str, str] = {}


class ClaimsFile(Strict):
    """The whole file.

    Attributes:
        summary: Three sentences that open the paper's part of the page. The rows below must bear them out.
        sets: Named sets of changes to the printed parameter values.
        definitions: Named expressions that claims and findings may use.
        ranges: The printed range of each parameter, for partial rank correlations.
        noise: The printed noise intensity of each state.
        start: The state at day 0, for figures of the kinds `runs` and `together`.
        days: The length of the trajectories in the figures.
    """

    paper: str
    summary: str
    note: str
    sets: dict[str, dict[str, str]]
    claims: list[Claim]
    findings: list[Finding]
    figures: list[Figure]
    definitions: dict[str, str] = {}
    ranges: dict[str, tuple[float, float]] = {}
    noise: dict[str, float] = {}
    start: dict[str, float] = {}
    days: float = 365

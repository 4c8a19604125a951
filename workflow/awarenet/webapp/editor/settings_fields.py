"""The settings in `survey.yaml` that the form shows as simple fields, such as the title and the population."""

import re
from collections.abc import Callable, Mapping

from awarenet.errors import InputError
from awarenet.text import number, tidy
from awarenet.webapp.merging import Data, put

TESTS = {"rapid": "Rapid test", "microscopy": "Microscopy"}
_CHILDREN = "child_prevalence"
_GROUPED = re.compile(r"[1-9]\d{0,2}([ ,.']\d{3})+")


def read_settings_fields(settings: Data) -> dict[str, str]:
    fields = {name: str(settings.get(name) or "") for name in ("title", "population", "prevalence", "invented")}
    fields["invented"] = "true" if fields["invented"].lower() in ("true", "yes", "on", "1") else ""
    fields["test"] = str(settings.get("test") or "rapid")
    of_children = settings.get(_CHILDREN) or {}
    test = next(filter(of_children.get, TESTS), "rapid")
    return fields | {_CHILDREN: of_children.get(test) or "", "child_test": test}


def apply_settings_fields(opened: Mapping[str, str], submitted: Mapping[str, str], settings: Data) -> None:
    readers: dict[str, Callable[[str], str]] = {"population": _population, "prevalence": _share}
    for name in ("title", "population", "prevalence", "test", "invented"):
        if submitted[name] != opened[name]:
            parse = readers.get(name, str)
            put(settings, [name], parse(submitted[name]) if submitted[name] else None)
    if any(submitted[name] != opened[name] for name in (_CHILDREN, "child_test")):
        put(settings, [_CHILDREN, opened["child_test"]], None)
        if submitted[_CHILDREN]:
            put(settings, [_CHILDREN, submitted["child_test"]], _share(submitted[_CHILDREN]))


def _population(typed: str) -> str:
    """Parse a number of people. It is a whole number, so the point in 226.100 separates thousands."""
    digits = re.sub(r"\D", "", typed) if _GROUPED.fullmatch(tidy(typed)) else typed
    if not re.fullmatch(r"[1-9][0-9]*", digits):
        raise InputError("Population", f"'{typed}' is not a number of people.", "Write it as in 226100.")
    return digits


def _share(typed: str) -> str:
    value = number(typed.removesuffix("%"))
    share = value / 100 if value is not None and typed.endswith("%") else value
    if share is None or not 0 <= share <= 1:
        raise InputError("Prevalence", f"'{typed}' is not a share from 0 to 1.", "Write it as 0.28, or as 28%.")
    return f"{share:.12g}"

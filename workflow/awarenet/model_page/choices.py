"""What the user chose to be sampled and drawn, read from the command's flags and checked against the model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from awarenet.analysis.sampling import usual_range
from awarenet.errors import InputError
from awarenet.model.model import Model

_MOST_LEVELS = 6


@dataclass(frozen=True, kw_only=True)
class Flags:
    """The flags as they were typed. Each list has an entry for each time that its flag was given."""

    vary: Sequence[str] = ()
    contour: Sequence[str] = ()
    sample: Sequence[str] = ()
    range: Sequence[str] = ()


class Choices:
    """The choices, with `point` as the value of every parameter.

    Attributes:
        ranges: The ranges that the user gave.
        sampled: The parameters of the sensitivity analysis, or none if the user did not choose them.
        levels: The values of each parameter that has curves.
        pairs: The ranges of the two parameters of each figure of contours.
    """

    def __init__(self, model: Model, parameters: Mapping[str, float], flags: Flags) -> None:
        self.model, self.point = model, model.baseline | dict(parameters)
        self.ranges = dict(map(self._range, flags.range))
        self.sampled = [name for text in flags.sample for name in self._names(f"--sample {text}", text)]
        self.levels = dict(map(self._levels, flags.vary))
        self.pairs = [self._pair(text) for text in dict.fromkeys(flags.contour)]
        for name in self.sampled:
            self.required_range(f"--sample {name}", name)
            if name in model.cannot_vary_alone:
                cause = f"{name} cannot change alone, because the model's 'totals' or 'period' depend on it."
                raise InputError(f"--sample {name}", cause, "Leave it out.")

    def range_of(self, name: str) -> tuple[float, float] | None:
        """The user's range, or else the file's, or else ±50%. A value of zero takes its bounds, if it has both."""
        parameter, value = self.model.spec.parameters[name], self.point[name]
        own = parameter.range if parameter.range and parameter.range[0] <= value <= parameter.range[1] else None
        usual = usual_range(value, parameter.bounds) if value else parameter.bounds
        low, high = self.ranges.get(name) or own or usual
        return (low, high) if 0 < high - low < float("inf") else None

    def required_range(self, flag: str, name: str) -> tuple[float, float]:
        if not (found := self.range_of(name)):
            raise InputError(flag, f"{name} has no range to vary in.", f"Give it one, as in --range {name}=0,1")
        return found

    def usual_levels(self, flag: str, name: str) -> list[float]:
        low, high = self.required_range(flag, name)
        return [min(low + (high - low) * step / 4, high) for step in range(5)]

    def _range(self, text: str) -> tuple[str, tuple[float, float]]:
        flag, example = f"--range {text}", "Write it as in --range b=0,0.9"
        name, numbers = self._name_and_numbers(flag, text, example)
        if len(numbers) != 2 or numbers[0] >= numbers[1]:
            raise InputError(flag, "a range needs a lowest value and a higher one.", example)
        if not numbers[0] <= self.point[name] <= numbers[1]:
            cause = f"the range does not hold the value of {name}, {self.point[name]:g}."
            raise InputError(flag, cause, f"Widen it, or add --set {name}={sum(numbers) / 2:g}")
        return name, (numbers[0], numbers[1])

    def _levels(self, text: str) -> tuple[str, list[float]]:
        flag, example = f"--vary {text}", "Write it as in --vary b, or --vary b=0,0.5,0.9"
        name, numbers = self._name_and_numbers(flag, text, example)
        if len(numbers) > _MOST_LEVELS:
            raise InputError(flag, f"more than {_MOST_LEVELS} curves cannot be told apart.", "Give fewer values.")
        return name, sorted(set(numbers)) or self.usual_levels(flag, name)

    def _pair(self, text: str) -> dict[str, tuple[float, float]]:
        flag = f"--contour {text}"
        names = self._names(flag, text)
        if len(names) != 2 or names[0] == names[1]:
            raise InputError(flag, "contours need two different parameters.", "Write it as in --contour b,M")
        return {name: self.required_range(flag, name) for name in names}

    def _names(self, flag: str, text: str) -> list[str]:
        return [self._checked(flag, name.strip(), []) for name in text.split(",")]

    def _name_and_numbers(self, flag: str, text: str, example: str) -> tuple[str, list[float]]:
        name, has_numbers, listed = text.partition("=")
        try:
            numbers = [float(number) for number in listed.split(",")] if has_numbers else []
        except ValueError:
            raise InputError(flag, f"'{listed}' is not a list of numbers.", example) from None
        return self._checked(flag, name.strip(), numbers), numbers

    def _checked(self, flag: str, name: str, numbers: list[float]) -> str:
        try:
            self.model.values({name: numbers or self.point.get(name, 0.0)})
        except InputError as error:
            raise InputError(flag, error.cause, error.hint) from None
        return name

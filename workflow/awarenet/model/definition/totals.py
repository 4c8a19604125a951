"""Populations that the flows keep constant, and their sizes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from awarenet.arrays import Array
from awarenet.errors import some
from awarenet.model.definition.kernel import Kernel
from awarenet.model.definition.spec import POPULATIONS
from awarenet.model.definition.system import System


@dataclass(frozen=True)
class Total:
    """States whose sum stays at `size`. If `returns` is true, the flows bring a larger sum back to that size."""

    rows: list[int]
    kernel: Kernel
    returns: bool = False

    def size(self, values: Array) -> Array:
        return self.kernel(np.empty((0, values.shape[1])), values)[0]

    def resize(self, states: Array, values: Array, multiple: float = 1.0) -> None:
        states[self.rows] *= multiple * self.size(values) / states[self.rows].sum(axis=0)


class TotalsReader:
    """Reads the file's `totals` into `found`, and checks that the flows conserve each at the given states and days."""

    def __init__(self, system: System, baseline: Array, states: Array, days: Array) -> None:
        self.system, self._states, self._days = system, states, days
        self._values = np.repeat(baseline, len(days), axis=1)
        self.found: list[Total] = []
        self.warnings: list[str] = []
        for key, size in system.totals.items():
            kernel = Kernel([size], [], system.p, system.definitions)
            for rows in self._covered_by(key, size, kernel):
                self.found.append(self._checked(key, Total(rows, kernel)))
        # Solvers must enforce these, because the flows do not bring them back to their size.
        self.enforced = [total for total in self.found if not total.returns]
        # Parameters that cannot change alone, such as a birth rate and the death rate that it must equal.
        self.balanced = [name for i, name in enumerate(system.parameters) if self._upsets_a_total(i)]
        if self.balanced:
            self.warnings.append(
                f"The sizes under 'totals' hold only at the file's values of {some(self.balanced)}, so these are not "
                "sampled. To free them, write the births with the same parameters as the deaths."
            )

    def _covered_by(self, key: str, size: Any, kernel: Kernel) -> list[list[int]]:
        """Return the sets of states that each have this size."""
        system = self.system
        if key not in POPULATIONS:
            parts = [*system.separate_parts(system.people), *system.separate_parts(system.mosquitoes)]
            parts += system.parts_of_others
            return [part for part in parts if system.states.index(key) in part]
        whole = getattr(system, key)
        parts = system.separate_parts(whole)
        if len(parts) == 1 or any(self._growth(Total(part, kernel)).any() for part in parts):
            return [whole]
        if all(self._returns(Total(part, kernel)) for part in parts):
            return parts
        # The flows would keep any split of the total, so only the file can say which is meant.
        names = [system.states[part[0]] for part in parts]
        cause = f"{key} fall into {len(parts)} parts that no flow joins, those of {some(names)}"
        hint = f"Give each its own size, under one of its states, as in 'totals: {{{names[0]}: …, {names[1]}: …}}'."
        if size != 1:
            raise system.document.error(("totals", key), f"{cause}.", hint)
        self.warnings.append(f"The {cause}. Each was taken to sum to 1. {hint}")
        return parts

    def _checked(self, key: str, total: Total) -> Total:
        system = self.system
        whose = key if key in POPULATIONS else f"the population that holds {key}"
        if any(set(total.rows) & set(earlier.rows) for earlier in self.found):
            raise system.document.error(("totals", key), f"the size of {whose} is given twice.", "Give it once.")
        if self._growth(total).any():
            cause = f"the flows do not keep the total of {whose} at {system.spec.totals[key]}."
            hint = "Make its births equal its deaths. Or remove this entry, and recruit at a rate of its own."
            raise system.document.error(("totals", key), cause, hint)
        return Total(total.rows, total.kernel, self._returns(total))

    def _upsets_a_total(self, parameter: int) -> bool:
        values = self._values.copy()
        values[parameter] *= 0.9
        return any(self._growth(total, values=values).any() for total in self.found)

    def _returns(self, total: Total) -> bool:
        return bool((self._growth(total, 2) < 0).all())

    def _growth(self, total: Total, multiple: float = 1.0, values: Array | None = None) -> Array:
        """Return the net flow into a population at a multiple of its size. Rounding errors are set to zero."""
        system, states = self.system, self._states.copy()
        values = self._values if values is None else values
        weights = system.change[total.rows].sum(axis=0)
        if not weights.any():
            return np.zeros(len(self._days))
        total.resize(states, values, multiple)
        rates = system.flows(system.clocked(states, self._days), values)
        crossing = weights[weights != 0, None] * rates[weights != 0]
        net = crossing.sum(axis=0)
        return np.where(np.abs(net) > 1e-9 * np.abs(crossing).sum(axis=0), net, 0)

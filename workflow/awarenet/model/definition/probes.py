"""A model's rates at seeded random states, values and days, called probes.

What holds at every probe is taken to hold everywhere. Unlike algebra, that is fast in large models.
"""

from collections.abc import Iterable

import numpy as np

from awarenet.arrays import Array, stream
from awarenet.model.definition.system import System
from awarenet.model.definition.totals import TotalsReader

PROBES = 48
_PROBED_DAYS = 3650


class Probes:
    """`states`, `values` and `constants` have a column for each probe. The states keep the file's constant `totals`."""

    def __init__(self, system: System, baseline: Array) -> None:
        self.system, self.baseline = system, baseline
        rng = stream(0, "structure")
        self.values = self._general_values(rng)
        self.constants = system.flows.constants(self.values)
        self.days = rng.uniform(0, _PROBED_DAYS, PROBES)
        self.states = np.geomspace(1e-3, 1e9, PROBES) * 10 ** rng.uniform(-1, 0, (len(system.x), PROBES))
        self.totals = TotalsReader(system, baseline, self.states, self.days)
        for total in self.totals.enforced:
            total.resize(self.states, self.values)

    def _general_values(self, rng: np.random.Generator) -> Array:
        """Return the baseline for every eighth probe. The others lie near it, and are not zero by accident."""
        lowest, highest = np.array([p.bounds for p in self.system.spec.parameters.values()]).reshape(-1, 2).T[..., None]
        typical = np.where(self.baseline == 0, np.minimum(0.1, highest), self.baseline)
        values = np.clip(typical * rng.uniform(0.7, 1, (len(typical), PROBES)), lowest, highest)
        values[:, ::8] = self.baseline
        return values

    def only(self, present: Iterable[int]) -> Array:
        """Return the states as a kernel takes them, with all but those `present` empty."""
        states, rows = np.zeros_like(self.states), list(present)
        states[rows] = self.states[rows]
        return self.system.clocked(states, self.days)

    def rates(self, present: Iterable[int]) -> Array:
        """Return each flow's rate at each probe, with all states but those `present` empty."""
        with np.errstate(all="ignore"):
            return self.system.flows.evaluate(self.only(present), self.constants)

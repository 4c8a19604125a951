"""What a model's flows imply: which states are filled without malaria, which carry it, which totals are constant.

The rates are evaluated at seeded random states and values, called probes. Unlike algebra, that is fast in large models.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from awarenet.arrays import Array, stream
from awarenet.model.definition.kernel import STEP
from awarenet.model.definition.system import System
from awarenet.model.definition.totals import TotalsReader

_PROBES = 48
_PROBED_DAYS = 3650
_NEARLY_PERIODIC = 0.005  # allows for a year of 365.25 days, or for 3.14 in place of pi


class Structure:
    """The roles of a model's states and flows. Each is listed by its row in `System`.

    Attributes:
        populated, absent: The states that are filled, and those that are empty, when nobody is infected.
        carriers: The infected states that make up the next-generation matrix.
        imports: The flows that bring infection in even when nobody is infected.
        reversible: The flows whose rate can be negative, such as r*N*(1 - N/K).
        declared_totals: The constant totals that the file declares.
        totals: The totals that solvers must enforce, because the flows do not bring them back to their size.
        balanced: The names of the parameters that cannot change alone without changing a total.
    """

    def __init__(self, system: System, baseline: Array) -> None:
        self.system, self._baseline = system, baseline
        self._rng = stream(0, "structure")
        self._values = self._general_values()
        self._constants = system.flows.constants(self._values)
        self._days = self._rng.uniform(0, _PROBED_DAYS, _PROBES)
        self._states = np.geomspace(1e-3, 1e9, _PROBES) * 10 ** self._rng.uniform(-1, 0, (len(system.x), _PROBES))
        reader = TotalsReader(system, baseline, self._states, self._days)
        self.declared_totals, self.balanced, self.warnings = reader.found, reader.balanced, reader.warnings
        self.totals = [total for total in self.declared_totals if not total.returns]
        for total in self.totals:
            total.resize(self._states, self._values)
        self._everywhere = range(len(system.x))
        self.reversible = np.flatnonzero((self._rates(self._everywhere) < 0).any(axis=1))
        self.populated = self._populated_without_disease()
        self.absent = [i for i in self._everywhere if i not in self.populated]
        filling = system.enters[self.absent].any(axis=0)
        self.imports = np.flatnonzero(filling & (self._rates(self.populated) > 0).any(axis=1))
        self._depends = self._dependence_without_disease()
        self.carriers = self._carriers()
        self._check_infection_marks()

    def _general_values(self) -> Array:
        """Return the baseline for every eighth probe. The others lie near it, and are not zero by accident."""
        lowest, highest = np.array([p.bounds for p in self.system.spec.parameters.values()]).reshape(-1, 2).T[..., None]
        typical = np.where(self._baseline == 0, np.minimum(0.1, highest), self._baseline)
        values = np.clip(typical * self._rng.uniform(0.7, 1, (len(typical), _PROBES)), lowest, highest)
        values[:, ::8] = self._baseline
        return values

    def _only(self, present: Iterable[int]) -> Array:
        states, rows = np.zeros_like(self._states), list(present)
        states[rows] = self._states[rows]
        return self.system.clocked(states, self._days)

    def _rates(self, present: Iterable[int]) -> Array:
        with np.errstate(all="ignore"):
            return self.system.flows.evaluate(self._only(present), self._constants)

    def reached_from(self, states: Iterable[int], among: Iterable[int] | None = None) -> set[int]:
        """Return these states and all that flows lead to from them, passing only through the states in `among`."""
        system, reached = self.system, set(states)
        allowed = set(self._everywhere if among is None else among)
        while True:
            onward = system.enters[:, system.leaves[sorted(reached)].any(axis=0)].any(axis=1)
            if not (new := set(np.flatnonzero(onward).tolist()) & allowed - reached):
                return reached
            reached |= new

    def _populated_without_disease(self) -> list[int]:
        system = self.system
        newly_infected = set(np.flatnonzero(system.enters[:, system.infects].any(axis=1)).tolist())
        at_risk = set(np.flatnonzero(system.leaves[:, system.infects].any(axis=1)).tolist())
        filled = self._filled(set(self._everywhere) - newly_infected, at_risk)
        if healthy := [i for i in system.infected_people if i in filled & at_risk]:
            cause = f"'{system.states[healthy[0]]}' holds people even when nobody is infected."
            raise system.document.error(("infected_people",), cause, "List only states that an infection leads to.")
        filled = self._filled(filled - set(system.infected_people), at_risk)
        # Arrivals may fill a state that infection also leads to. It is an infected one if it infects others.
        infectious = {i for i in filled & self.reached_from(newly_infected) if self._infects(i, filled)}
        filled = self._filled(filled - infectious, at_risk)
        for group in ("people", "mosquitoes"):
            if not filled & set(getattr(system, group)):
                raise system.document.error(
                    (group,),
                    f"no flow recruits uninfected {group}, so there is no unique disease-free state.",
                    f"Add a flow with 'to' but no 'from'. If their number is constant, add 'totals: {{{group}: 1}}' "
                    "for shares, or with that number.",
                )
        return sorted(filled)

    def _filled(self, candidates: set[int], at_risk: set[int]) -> set[int]:
        """Return the candidates that births, or a constant total, keep filled while all other states are empty."""
        held = {i for total in self.totals for i in (at_risk & {*total.rows} or total.rows[:1])}
        while True:
            reached = self._supplied(candidates, candidates & held)
            if reached == candidates:
                return reached
            candidates = reached

    def _supplied(self, candidates: set[int], sources: set[int]) -> set[int]:
        """Return `sources`, and the candidates that active flows reach from them or from outside the model."""
        enters, leaves = self.system.enters, self.system.leaves
        rates, reached = self._rates(candidates), set(sources)
        forward, backward = (rates > 0).any(axis=1), (rates < 0).any(axis=1)
        for _ in self._everywhere:
            origin_supplied = leaves[sorted(reached)].any(axis=0) | ~leaves.any(axis=0)
            destination_supplied = enters[sorted(reached)].any(axis=0) | ~enters.any(axis=0)
            gaining = enters @ (forward & origin_supplied) + leaves @ (backward & destination_supplied)
            if not (new := set(np.flatnonzero(gaining).tolist()) & candidates - reached):
                break
            reached |= new
        return reached

    def _infects(self, state: int, present: set[int]) -> bool:
        of_others = self.system.infects & (self.system.leaves[state] == 0)
        before, after = self._rates(present)[of_others], self._rates(present - {state})[of_others]
        return bool((after < before * (1 - 1e-9)).any())

    def _dependence_without_disease(self) -> Array:
        """Whether each flow (row) has a slope in each absent state (column) when nobody is infected."""
        flows, states = self.system.flows, self._only(self.populated)
        slopes, finer = (flows.slopes(states, self._constants, self.absent, step=step) for step in (STEP, STEP**2))
        # A finite slope is the same at any step. As the step shrinks, a root's slope grows and a higher power's falls.
        steep = ~np.isfinite(slopes) | (np.abs(finer) > 2 * np.abs(slopes))
        undefined = ~np.isfinite(self._rates(self.populated))
        for k in np.flatnonzero((steep.any(axis=1) | undefined).all(axis=1)):
            cause = "this rate has no finite slope when nobody is infected, so there is no R0."
            raise self.system.document.error(
                ("flows", int(k)), cause, "Do not divide by an infected state or take its root."
            )
        return np.asarray((np.abs(finer) > np.abs(slopes) / 2).any(axis=2))

    def _carriers(self) -> list[int]:
        """Return the states of the next-generation matrix: those from which a new infection can follow."""
        system = self.system
        leading, carriers = system.infects, []
        for _ in self.absent:
            carriers = [self.absent[j] for j in np.flatnonzero(self._depends[leading].any(axis=0))]
            leading = system.infects | system.enters[carriers].any(axis=0)
        return carriers

    def _check_infection_marks(self) -> None:
        """Check that `infection: true` marks the new infections, and no other flow."""
        system, document, carriers = self.system, self.system.document, self.carriers
        for k, flow in enumerate(system.spec.flows):
            from_healthy = system.leaves[self.populated, k].any() and k not in self.imports
            if from_healthy and not flow.infection and system.enters[carriers, k].any():
                cause = f"this flow takes the healthy state '{flow.origin}' to the infected state '{flow.to}'."
                raise document.error(("flows", k), cause, "Mark it with 'infection: true'.")
            if flow.infection and system.leaves[carriers, k].any() and self._depends[k].any():
                cause = f"those in '{flow.origin}' are already infected, so this flow is no new infection."
                raise document.error(("flows", k), cause, "Remove 'infection: true' from it.")
        if not system.enters[carriers][:, system.infects].any():
            raise document.error(
                ("flows",),
                "no infected state leads to a new infection, so there is no R0.",
                "Make each infection's rate proportional to an infectious state.",
            )

    @cached_property
    def mosquitoes_and_young(self) -> list[int]:
        """The mosquito states, together with any eggs and larvae that the file leaves out of `mosquitoes`."""
        others = set(self._everywhere) - set(self.system.people)
        return sorted(i for i in others if self.reached_from([i], among=others) & set(self.system.mosquitoes))

    def counted(self, state: Array) -> list[int]:
        """Return the states that grow with the population: people, counters, and mosquitoes unless they are shares."""
        mosquitoes = [] if self.mosquitoes_are_shares(state) else self.mosquitoes_and_young
        return self.system.people + self.system.counters + mosquitoes

    def mosquitoes_are_shares(self, state: Array) -> bool:
        """Whether the mosquitoes sum to 1 in this steady state, all together or in each of their patches."""
        everyone = self.system.mosquitoes
        sums = [state[part].sum() for part in self.system.separate_parts(everyone)]
        return bool(np.allclose(sum(sums), 1, rtol=1e-7) or np.allclose(sums, 1, rtol=1e-7))

    @cached_property
    def has_strains(self) -> bool:
        """Whether the carriers fall into cycles of infection that do not feed each other."""
        system, columns = self.system, [self.absent.index(i) for i in self.carriers]
        feeds = (system.enters[self.carriers] @ self._depends[:, columns]) > 0
        reaches = np.linalg.matrix_power(feeds + np.eye(len(feeds)), len(feeds)) > 0
        on_a_cycle = np.flatnonzero((reaches & reaches.T).sum(axis=1) > 1)
        return not reaches[np.ix_(on_a_cycle, on_a_cycle)].all()

    @cached_property
    def repeats(self) -> bool:
        """Whether the rates are the same one period later."""
        system, period = self.system, self.system.period
        if not period:
            return False
        baseline = np.repeat(self._baseline, _PROBES, axis=1)
        # The periods tried overlap and start in every season, so that a campaign years later is not missed.
        days = 0.854 * period * np.arange(_PROBES)
        shifts = np.linspace(0, period, 8)
        rates = np.array([system.flows(system.clocked(self._states, days + shift), baseline) for shift in shifts])
        return bool((np.abs(rates[-1] - rates[0]) <= _NEARLY_PERIODIC * np.abs(rates).max(axis=0)).all())

    def parameters_behind_r0(self) -> list[str]:
        """Return the parameters that affect either the disease-free equations or the flows of the carriers."""
        system, probes = self.system, slice(1, None, 12)
        states, values = self._only(self.populated)[:, probes], self._values[:, probes]

        def terms(at: Array) -> Array:
            constants = system.flows.constants(at)
            sizes = [total.size(at) for total in self.totals]
            balance = _net(system.change, self.populated, system.flows.evaluate(states, constants))
            slopes = system.flows.slopes(states, constants, self.carriers)
            net = _net(system.change, self.carriers, slopes)
            new_infections = _net(system.enters * system.infects, self.carriers, slopes)
            count = at.shape[1]
            return np.vstack([*sizes, balance, net.reshape(-1, count), new_infections.reshape(-1, count)])

        with np.errstate(all="ignore"):
            usual, shifts = terms(values), 1 - 0.1 * np.eye(len(values))[..., None]
            moved = [not np.allclose(terms(values * shift), usual, 1e-13, 0, equal_nan=True) for shift in shifts]
        return [name for name, moves in zip(system.parameters, moved, strict=True) if moves]


def _net(weights: Array, rows: Sequence[int], flows: Array) -> Array:
    return np.tensordot(weights[rows], flows, axes=1)

"""What a model's flows imply: which states are filled without malaria, which carry it, which totals are constant."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from awarenet.arrays import Array
from awarenet.errors import some
from awarenet.model.definition.kernel import STEP
from awarenet.model.definition.probes import Probes
from awarenet.model.definition.system import System
from awarenet.model.definition.uninfected import populated_without_infection


class Structure:
    """The roles of a model's states and flows. Each is listed by its row in `System`.

    Attributes:
        populated, absent: The states that are filled, and those that are empty, when nobody is infected.
        carriers: The infected states from which a new infection can follow. They make up the next-generation matrix.
        imports: The flows that bring infection in even when nobody is infected.
        reversible: The flows whose rate can be negative, such as r*N*(1 - N/K).
        declared_totals: The constant totals that the file declares.
        totals: The totals that solvers must enforce, because the flows do not bring them back to their size.
        balanced: The names of the parameters that cannot change alone without changing a total.
    """

    def __init__(self, system: System, baseline: Array) -> None:
        self.system, self.probes = system, Probes(system, baseline)
        reader = self.probes.totals
        self.declared_totals, self.totals = reader.found, reader.enforced
        self.balanced, self.warnings = reader.balanced, reader.warnings
        self._everywhere = range(len(system.x))
        self.reversible = np.flatnonzero((self.probes.rates(self._everywhere) < 0).any(axis=1))
        self.populated = populated_without_infection(self.probes)
        self.absent = [i for i in self._everywhere if i not in self.populated]
        filling = system.enters[self.absent].any(axis=0)
        self.imports = np.flatnonzero(filling & (self.probes.rates(self.populated) > 0).any(axis=1))
        self._depends = self._dependence_without_disease()
        self.carriers = self._carriers()
        self._check_infection_marks()
        self.warnings += self._always_empty()

    def _dependence_without_disease(self) -> Array:
        """Whether each flow (row) has a slope in each absent state (column) when nobody is infected."""
        flows, states = self.system.flows, self.probes.only(self.populated)
        slopes, finer = (
            flows.slopes(states, self.probes.constants, self.absent, step=step) for step in (STEP, STEP**2)
        )
        # A finite slope is the same at any step. As the step shrinks, a root's slope grows and a higher power's falls.
        steep = ~np.isfinite(slopes) | (np.abs(finer) > 2 * np.abs(slopes))
        undefined = ~np.isfinite(self.probes.rates(self.populated))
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
            is_from_a_carrier = system.leaves[carriers, k].any() and self._depends[k].any()
            if flow.infection and is_from_a_carrier and not self._is_reinfection_with_imports(k):
                cause = f"those in '{flow.origin}' are already infected, so this flow is no new infection."
                raise document.error(("flows", k), cause, "Remove 'infection: true' from it.")
        if not system.enters[carriers][:, system.infects].any():
            raise document.error(
                ("flows",),
                "no infected state leads to a new infection, so there is no R0.",
                "Make each infection's rate proportional to an infectious state.",
            )

    def _is_reinfection_with_imports(self, flow: int) -> bool:
        """Imported infection reaches a carrier even when nobody else is infected, but the others add to it."""
        origin = np.flatnonzero(self.system.leaves[:, flow]).tolist()
        alone, among_others = (self.probes.rates([*self.populated, *each])[flow] for each in (origin, self.carriers))
        return bool(len(self.imports) and (among_others > alone * (1 + 1e-9)).any())

    def _always_empty(self) -> list[str]:
        """Warn of states that only pass individuals among themselves, and so have no size unless the file gives one."""
        system = self.system
        is_closed = (part for part in system.parts_of_others if not system.change[part].sum(axis=0).any())
        empty = ([system.states[i] for i in part] for part in is_closed if part[1:] and set(part) <= set(self.absent))
        return [
            f"Nothing flows into {some(names)}, so R0 and the equilibria take them to be zero. "
            f"If they are shares, add '{names[0]}: 1' to 'totals'."
            for names in empty
        ]

    @cached_property
    def shares(self) -> list[int]:
        """The states, other than people and mosquitoes, that can never pass 1, because their change is zero there."""
        system, found = self.system, []
        for i in self.grow_only_from_themselves:
            states = self.probes.only(self._everywhere)
            states[i] = 1
            if not (system.change[i] @ system.flows(states, self.probes.values)).any():
                found.append(i)
        return found

    @cached_property
    def mosquitoes_and_young(self) -> list[int]:
        """The mosquito states, together with any eggs and larvae that the file leaves out of `mosquitoes`."""
        others = set(self._everywhere) - set(self.system.people)
        return sorted(i for i in others if self.system.reached_from([i], among=others) & set(self.system.mosquitoes))

    @cached_property
    def infected(self) -> list[int]:
        """The carriers, and also those who are infected but can infect no one, such as people under treatment."""
        system = self.system
        infected_mosquitoes = set(system.newly_infected).intersection(system.mosquitoes)
        return sorted({*self.carriers, *system.infected_people, *infected_mosquitoes})

    @cached_property
    def counts_bites(self) -> bool:
        """Whether infections of people and of mosquitoes alternate, so that one generation is one bite."""
        system = self.system
        in_people = np.isin(self.absent, system.people)
        of_mosquitoes = system.infects & ~system.infects_people
        is_direct = self._depends[system.infects_people][:, in_people].any()
        is_vertical = self._depends[of_mosquitoes][:, ~in_people].any()
        return bool(self._depends[of_mosquitoes].any() and not is_direct and not is_vertical)

    def burns_out(self, values: Array) -> Array:
        """For each draw, whether nobody who can be infected is ever replaced, by birth or by loss of immunity."""
        system, verdicts = self.system, np.zeros(values.shape[1], bool)
        # A flow that depends on time may be active only on days that no probe has.
        is_timed = [system.timed and system.day in system.symbols_under([rate]) for rate in system.rates]
        is_active = np.repeat(np.array(is_timed)[:, None], values.shape[1], axis=1)
        for probe in self.probes.only(self._everywhere).T[::12]:
            is_active |= system.flows(np.repeat(probe[:, None], values.shape[1], axis=1), values) != 0
        patterns, pattern_of_draw = np.unique(is_active, axis=1, return_inverse=True)
        for i, active in enumerate(patterns.T):
            verdicts[pattern_of_draw.ravel() == i] = not self._sustains_infection(active)
        return verdicts

    def _sustains_infection(self, active: Array) -> bool:
        """Whether these flows can go on for ever and lead to infected people. A state with no inflow runs empty."""
        system = self.system
        feeds = system.enters + system.leaves * np.isin(range(len(active)), self.reversible)
        for _ in self._everywhere:
            runs_empty = ~feeds[:, active].any(axis=1)
            lasting = active & ~system.leaves[runs_empty].any(axis=0)
            if (lasting == active).all():
                break
            active = lasting
        from_outside = ~system.leaves[self.infected].any(axis=0) & system.enters[self.infected].any(axis=0)
        return bool((active & from_outside & system.enters[system.people].any(axis=0)).any())

    @cached_property
    def grow_only_from_themselves(self) -> list[int]:
        """The states, other than people and mosquitoes, that have no inflow while they are empty."""
        system = self.system
        others = set(self._everywhere) - {*system.people, *self.mosquitoes_and_young, *system.counters}
        inflows = {i: system.enters[i] @ self.probes.rates(set(self._everywhere) - {i}) for i in sorted(others)}
        return [i for i, inflow in inflows.items() if system.enters[i].any() and not inflow.any()]

    def counted(self, state: Array) -> list[int]:
        """Return the states that grow with the population: people, mosquitoes unless they are shares, and counts."""
        mosquitoes = [] if self.mosquitoes_are_shares(state) else self.mosquitoes_and_young
        return self.system.people + self._counters_of_individuals + mosquitoes

    @cached_property
    def _counters_of_individuals(self) -> list[int]:
        """The counters whose inflow grows with the population. That of a sum of prevalences, for one, does not."""
        system, states = self.system, self.probes.only(self._everywhere)
        doubled = states.copy()
        doubled[system.people + self.mosquitoes_and_young] *= 2
        usual, larger = (system.fills @ system.flows(each, self.probes.values) for each in (states, doubled))
        return [i for i in system.counters if (larger[i] > 1.5 * usual[i]).any()]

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

    def parameters_behind_r0(self) -> list[str]:
        """Return the parameters that affect either the disease-free equations or the flows of the carriers."""
        system, probes = self.system, slice(1, None, 12)
        states, values = self.probes.only(self.populated)[:, probes], self.probes.values[:, probes]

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

"""The disease-free state, the next-generation matrix and R0 (van den Driessche and Watmough, 2002)."""

from functools import cached_property

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.kernel import eigenvalues, in_blocks, solve_each
from awarenet.model.definition.structure import Structure
from awarenet.model.definition.units import DAYS
from awarenet.model.equilibria.closed_forms import ClosedForms
from awarenet.model.equilibria.invasion import agrees_with_stability, invasion
from awarenet.model.equilibria.steady_state import SteadyState

# First guesses at each state's size: above most populations, a share, and above any Allee threshold of mosquitoes.
_GUESSES = (1e4, 0.5, 1e10)


class Threshold:
    """The disease-free state and R0 of a model whose rates do not depend on time.

    If they do, `disease_free` uses their mean, or their values at day 0.
    """

    def __init__(self, structure: Structure, baseline: Array) -> None:
        self.structure, self.system = structure, structure.system
        self.steady_state = SteadyState(structure, self.system.period)
        self.baseline_disease_free = self._from_default_guesses(baseline)
        if self.system.timed and not self.system.period and self._has_lost_its_mosquitoes():
            # Day 0 is in a dry season. Runs that began with no mosquitoes might never get any.
            self.steady_state = SteadyState(structure, DAYS["year"])
            self.baseline_disease_free = self._from_default_guesses(baseline)

    def _has_lost_its_mosquitoes(self) -> bool:
        mosquitoes = self.baseline_disease_free[self.system.mosquitoes]
        return bool(len(mosquitoes) and not mosquitoes.sum() > 0)

    @cached_property
    def formulas(self) -> ClosedForms | None:
        return ClosedForms.of(self.structure)

    def disease_free(self, values: Array) -> Array:
        """Return the state that attracts while no infection is present or imported, or NaN if it is not unique."""
        kernel = self.formulas.disease_free_kernel if self.formulas else None
        if kernel is None:
            return self._by_iteration(values)
        states = np.zeros((len(self.system.x), values.shape[1]))
        states[self.structure.populated] = kernel(states, values)
        valid = np.isfinite(states).all(axis=0) & (states >= -1e-9 * np.abs(states).max(axis=0)).all(axis=0)
        return np.where(valid, np.maximum(states, 0), np.nan)

    def _by_iteration(self, values: Array) -> Array:
        usual = self.baseline_disease_free
        near = np.where(usual > 0, usual, 0.01 * usual[usual > 0].min(initial=1))
        states = self.steady_state.attractor(
            np.repeat(near, values.shape[1], 1), values, self.structure.populated, near=True
        )
        # Newton's method can lose a population that in fact survives, so those draws are solved again.
        lost = np.isnan(states).any(axis=0) | ((states == 0) & (usual > 0)).any(axis=0)
        if len(draws := np.flatnonzero(lost & np.isfinite(values).all(axis=0))):
            states[:, draws] = self._from_default_guesses(values[:, draws])
        if not len(self.structure.imports):
            states[:, ~self.steady_state.keeps_its_totals(states, values)] = np.nan
        return states

    def _from_default_guesses(self, values: Array) -> Array:
        """Try each first guess, and keep the result with the fewest empty states. They differ under an Allee effect."""
        states = np.full((len(self.system.x), values.shape[1]), np.nan)
        for size in _GUESSES:
            filled = _filled(states)
            if len(draws := np.flatnonzero(filled < len(self.structure.populated))):
                again = self.disease_free_from(size, values[:, draws])
                fuller = _filled(again) > filled[draws]
                states[:, draws[fuller]] = again[:, fuller]
        return states

    def disease_free_from(self, sizes: Array | float, values: Array) -> Array:
        """Search from these sizes of the uninfected states. Within a constant total, they give only the proportions."""
        populated = self.structure.populated
        guess = np.zeros((len(self.system.x), values.shape[1]))
        guess[populated] = sizes
        with np.errstate(all="ignore"):
            for total in self.structure.totals:
                total.resize(guess, values)
        return self.steady_state.attractor(guess, values, populated)

    def other_disease_free(self, values: Array) -> Array:
        """Return a column for each other disease-free state that attracts from some start, at one set of values."""
        usual, count = self.disease_free(values), len(self.structure.populated)
        if self.formulas and self.formulas.disease_free:  # Linear equations have only one solution.
            return usual[:, :0]
        very_few, each_in_the_lead = np.full((count, 1), 1e-2), usual.max() * np.where(np.eye(count), 1, 1e-3)
        found = self.disease_free_from(np.hstack([very_few, each_in_the_lead]), np.repeat(values, count + 1, axis=1))
        known = usual
        for state in found.T[..., None]:
            if (np.abs(state - known) > 1e-6 * known + 1e-9 * usual.max()).any(axis=0).all():
                known = np.hstack([known, state])
        return known[:, 1:]

    def imported(self, values: Array) -> Array:
        """Whether infection arrives even when nobody is infected."""
        if not len(self.structure.imports):
            return np.zeros(values.shape[1], bool)
        states = self.disease_free(values)
        days = np.linspace(0, self.system.period, 16) if self.system.period else np.zeros(1)
        rates = np.array([self.system.flows(self.system.clocked(states, day), values) for day in days])
        return np.asarray((rates[:, self.structure.imports] > 0).any(axis=(0, 1)))

    def next_generation(
        self, states: Array, values: Array, boost: Array | float = 1.0, day: Array | float = 0.0
    ) -> tuple[Array, Array]:
        """Return F (new infections) and V (all other changes) at disease-free states, as one matrix for each draw."""
        system, carriers = self.system, self.structure.carriers
        touching = np.flatnonzero((system.enters + system.leaves)[carriers].any(axis=0))
        slopes = system.flows.slopes(system.clocked(states, day), system.flows.constants(values), carriers)[touching]
        new = (system.enters * system.infects)[carriers][:, touching]
        with np.errstate(all="ignore"):
            boosted = slopes * np.where(system.infects_people[touching, None, None], boost, 1.0)
            onward = np.tensordot(new - system.change[carriers][:, touching], slopes, axes=1)
            return np.tensordot(new, boosted, axes=1).transpose(2, 0, 1), onward.transpose(2, 0, 1)

    def r0(self, values: Array) -> Array:
        """Return each draw's R0, or NaN where it is undefined or the disease-free state's stability contradicts it."""

        def agrees(r0: Array, states: Array, values: Array) -> Array:
            return agrees_with_stability(r0, invasion(self.structure, states, values, states == 0))

        states = self.disease_free(values)
        r0 = np.where(self.imported(values), np.nan, self._r0_at(states, values))
        return np.where(in_blocks(agrees, 4 * self.system.block, r0, states, values), r0, np.nan)

    def local_r0(self, values: Array, boost: Array | float = 1.0) -> Array:
        """Return R0 unchecked, as if no infection were imported. `boost` multiplies the flows that infect people."""
        return self._r0_at(self.disease_free(values), values, boost)

    def _r0_at(self, states: Array, values: Array, boost: Array | float = 1.0) -> Array:
        if np.ndim(boost) or self.formulas is None or self.formulas.r0_kernel is None:
            return self.spectral_radius(states, values, boost)
        found = self.formulas.r0_kernel(states, values)[0]
        return np.where(np.isfinite(found + states[0]), found, np.nan)

    def spectral_radius(self, states: Array, values: Array, boost: Array | float = 1.0) -> Array:
        def of_block(states: Array, values: Array, boost: Array) -> Array:
            new, onward = self.next_generation(states, values, boost)
            return np.abs(eigenvalues(solve_each(onward, new))).max(axis=1)

        found = in_blocks(of_block, self.system.block, states, values, np.broadcast_to(boost, values.shape[1]))
        return np.where(np.isfinite(states).all(axis=0), found, np.nan)


def _filled(states: Array) -> Array:
    """Count each draw's states that are above zero. A draw that did not converge gets -1."""
    return np.where(np.isnan(states).any(axis=0), -1, (states > 0).sum(axis=0))

"""Find the states that are filled when nobody is infected. R0 is right only if no infected state is among them."""

import numpy as np

from awarenet.model.definition.probes import Probes
from awarenet.model.definition.spec import POPULATIONS


def populated_without_infection(probes: Probes) -> list[int]:
    return _Search(probes).find()


class _Search:
    def __init__(self, probes: Probes) -> None:
        self.probes, self.system = probes, probes.system
        self._at_risk = set(np.flatnonzero(self.system.leaves[:, self.system.infects].any(axis=1)).tolist())

    def find(self) -> list[int]:
        system = self.system
        newly_infected = set(system.newly_infected)
        filled = self._filled(set(range(len(system.x))) - newly_infected)
        if healthy := [i for i in system.infected_people if i in filled & self._at_risk]:
            cause = f"'{system.states[healthy[0]]}' holds people even when nobody is infected."
            raise system.document.error(("infected_people",), cause, "List only states that an infection leads to.")
        filled = self._filled(filled - set(system.infected_people))
        # Arrivals may fill a state that infection also leads to. It is an infected one if it infects others.
        infectious = {i for i in filled & system.reached_from(newly_infected) if self._infects(i, filled)}
        filled = self._filled(filled - infectious)
        for group in POPULATIONS:
            members = getattr(system, group)
            if members and filled.isdisjoint(members):
                raise system.document.error(
                    (group,),
                    f"no flow recruits uninfected {group}, so there is no unique disease-free state.",
                    f"Add a flow with 'to' but no 'from'. If their number is constant, add 'totals: {{{group}: 1}}' "
                    "for shares, or with that number.",
                )
        return sorted(filled)

    def _filled(self, candidates: set[int]) -> set[int]:
        """Return the candidates that births, or a constant total, keep filled while all other states are empty."""
        held = {i for total in self.probes.totals.enforced for i in self._holders(total.rows, candidates)}
        while True:
            reached = self._supplied(candidates, candidates & held)
            if reached == candidates:
                return reached
            candidates = reached

    def _holders(self, population: list[int], candidates: set[int]) -> set[int]:
        """Return the states in which a population of constant size is found when nobody is infected.

        Being at risk of infection is not enough, since those with a dormant or a past infection can be infected again.
        So each test below narrows the choice, unless it would leave no state.
        """
        system, members = self.system, candidates & set(population)
        at_risk = members & self._at_risk or members & set(population[:1])
        onward = {i: self._supplied(members, {i}, with_births=False) for i in members}
        is_active = (self.probes.rates(members) > 0).any(axis=1)
        to_infection = system.enters[sorted(set(population) - members)].any(axis=0)
        after_infection = system.reached_from(set(population) - members)
        tests = (
            set(population) - set(system.infected_people),
            self._supplied(members, set()),  # Births fill it.
            {i for i in members if not system.leaves[i, is_active & to_infection].any()},  # Nobody relapses from it.
            {i for i in members if all(i in onward[j] for j in onward[i] & at_risk)},  # Those who leave it return.
            members - after_infection,
        )
        for passing in tests:
            at_risk = at_risk & passing or at_risk
        return at_risk

    def _supplied(self, candidates: set[int], sources: set[int], with_births: bool = True) -> set[int]:
        """Return `sources`, and the candidates that active flows reach from them, or by births from outside."""
        enters, leaves = self.system.enters, self.system.leaves
        rates, reached = self.probes.rates(candidates), set(sources)
        forward, backward = (rates > 0).any(axis=1), (rates < 0).any(axis=1)
        for _ in self.system.x:
            origin_supplied = leaves[sorted(reached)].any(axis=0) | (with_births & ~leaves.any(axis=0))
            destination_supplied = enters[sorted(reached)].any(axis=0) | (with_births & ~enters.any(axis=0))
            gaining = enters @ (forward & origin_supplied) + leaves @ (backward & destination_supplied)
            if not (new := set(np.flatnonzero(gaining).tolist()) & candidates - reached):
                break
            reached |= new
        return reached

    def _infects(self, state: int, present: set[int]) -> bool:
        of_others = self.system.infects & (self.system.leaves[state] == 0)
        before, after = self.probes.rates(present)[of_others], self.probes.rates(present - {state})[of_others]
        return bool((after < before * (1 - 1e-9)).any())

"""Check R0 against the stability of the disease-free state, without relying on which states count as infected.

R0 is the number by which new infections must be divided to put that state on the edge of stability. So the state must
be stable if they are divided by slightly more than R0, and unstable if by slightly less. The states that are filled
attract by construction, which leaves those that are empty. All of them take part here, infected or not.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.kernel import eigenvalues, solve_each
from awarenet.model.definition.structure import Structure

_MARGIN = 1e-4
_NEUTRAL = 1e-9  # per day; a state that neither fills nor empties, such as lasting immunity, is given this decay


class Invasion(NamedTuple):
    """The Jacobian of the empty states in two parts, each with a matrix for each draw."""

    new_infections: Array
    other_changes: Array


def invasion(structure: Structure, states: Array, values: Array, is_empty: Array, day: Array | float = 0.0) -> Invasion:
    """Linearise at disease-free `states`. A state that is empty in other draws only is cut off, and made to decay."""
    system, rows = structure.system, np.flatnonzero(is_empty.any(axis=1))
    slopes = system.flows.slopes(system.clocked(states, day), system.flows.constants(values), rows.tolist())
    slopes[~np.isfinite(slopes)] = 0  # A rate for each mosquito has no slope where they have died out.
    infections = (system.enters * system.infects)[rows]
    empty = is_empty[rows].T
    both_empty = empty[:, :, None] & empty[:, None, :]
    new, other = (
        np.tensordot(weights, slopes, axes=1).transpose(2, 0, 1) * both_empty
        for weights in (infections, system.change[rows] - infections)
    )
    other[:, range(len(rows)), range(len(rows))] -= np.where(empty, _NEUTRAL * ~np.isin(rows, structure.carriers), 1)
    return Invasion(new, other)


def is_threshold(r0: Array, dies_out_if_divided_by: Callable[[Array], Array]) -> Array:
    """Whether each R0 is the edge of stability. One of zero agrees if infection dies out as it is."""
    is_zero = r0 == 0
    above, below = (np.where(is_zero, 1, r0 * (1 + side * _MARGIN)) for side in (1, -1))
    return np.asarray(dies_out_if_divided_by(above) & (is_zero | ~dies_out_if_divided_by(below)))


def agrees_with_stability(r0: Array, linear: Invasion) -> Array:
    """Check each R0 of a model whose rates are constant."""

    def jacobian(divisor: Array, draws: Array | slice = slice(None)) -> Array:
        return linear.new_infections[draws] / divisor[:, None, None] + linear.other_changes[draws]

    with np.errstate(all="ignore"):
        agrees = is_threshold(r0, lambda divisor: _is_m_matrix(-jacobian(divisor)))
        # That fast test assumes that no state drains an empty one. Eigenvalues need no such assumption.
        again = np.flatnonzero(~agrees & np.isfinite(r0))
        agrees[again] = is_threshold(r0[again], lambda divisor: _growth(jacobian(divisor, again)) < 0)
    return agrees


def _growth(matrices: Array) -> Array:
    return np.asarray(eigenvalues(matrices).real.max(axis=1, initial=-np.inf))


def _is_m_matrix(matrices: Array) -> Array:
    """With no positive entry off its diagonal, A has only positive eigenvalues if A x = 1 has a positive solution."""
    return np.asarray((solve_each(matrices, np.ones((*matrices.shape[:2], 1))) > 0).all(axis=(1, 2)))

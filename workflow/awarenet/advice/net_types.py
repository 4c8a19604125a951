"""How each type of net differs from a pyrethroid-only net, in effect and in price. Nothing here is fitted."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from awarenet.arrays import Array
from awarenet.model.model import Model
from awarenet.settings import NetType
from awarenet.yamlfile import read_own_yaml

# The Global Fund's prices of 2024 in US dollars, from mrc-ide/treasure.
LIST_PRICES = {NetType.PYRETHROID: 2.02, NetType.PBO: 2.63, NetType.CHLORFENAPYR: 2.70}
_YEARS_IN_USE = 3
NetMix = Mapping[NetType, float]  # each type's share of the nets in use
ALL_PYRETHROID: NetMix = {NetType.PYRETHROID: 1}


@dataclass(frozen=True)
class _HutTrials:
    """A type's chances to kill and to repel at each level of resistance, averaged over a net's years in use."""

    resistance: Array
    kill: Array
    repel: Array


@cache
def _hut_trials() -> dict[NetType, _HutTrials]:
    table = read_own_yaml(Path(__file__).with_suffix(".yaml"))
    resistance = np.array(list(table["by_resistance"]), float)
    kills_when_new, repels_when_new, mean_life = np.array(list(table["by_resistance"].values()), float).T
    repels_when_spent = float(table["repels_when_spent"])
    insecticide_left = mean_life / _YEARS_IN_USE * (1 - np.exp(-_YEARS_IN_USE / mean_life))
    kill = kills_when_new * insecticide_left
    repel = repels_when_spent + (repels_when_new - repels_when_spent) * insecticide_left
    return {NetType(name): _HutTrials(resistance, kill[i], repel[i]) for i, name in enumerate(table["types"])}


def ratios_to_pyrethroid(net_type: NetType, resistance: Array) -> tuple[Array, Array]:
    """How many times as often this type kills, and repels, as a pyrethroid-only net."""
    own, plain = _hut_trials()[net_type], _hut_trials()[NetType.PYRETHROID]
    kill = np.interp(resistance, own.resistance, own.kill / plain.kill)
    repel = np.interp(resistance, own.resistance, own.repel / plain.repel)
    return kill, repel


def with_nets(model: Model, values: Array, new: NetMix, old: NetMix = ALL_PYRETHROID) -> Array:
    """The model's values for the old nets, changed to those for the new."""
    if new == old:
        return values
    resistance, kill, repel = map(model.system.parameters.index, ("resistance", "kill_ratio", "repel_ratio"))
    changed = values.copy()
    # At full resistance a pyrethroid kills nothing, so no ratio to it can describe a net that still kills.
    changed[resistance] = np.minimum(values[resistance], _hut_trials()[NetType.PYRETHROID].resistance[-1])

    def mean_ratios(mix: NetMix) -> Array:
        return np.average([ratios_to_pyrethroid(each, changed[resistance]) for each in mix], 0, list(mix.values()))

    changed[[kill, repel]] *= mean_ratios(new) / mean_ratios(old)
    return changed

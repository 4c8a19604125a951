"""R0 of seeded random models, against matrices that are written down as each model is made. All values are invented."""

import numpy as np
import pytest
import yaml

from model_files import flow, ross, written


class RandomModel:
    """People pass through stages of infection, some of them dormant or immune, and can be infected again in any."""

    def __init__(self, seed):
        self.rng = rng = np.random.default_rng(seed)
        self.stages = [f"I{i}" for i in range(rng.integers(1, 5))]
        self.has_mosquitoes, self.has_immunity = rng.random(2) < 0.6
        self.births = rng.choice(["none", "equal to deaths", "constant"])
        self.people = ["S", *self.stages, *["R"] * int(self.has_immunity)]
        self.infectiousness = {
            stage: self.rate() * (i == 0 or rng.random() < 0.5) for i, stage in enumerate(self.stages)
        }
        self.infected = [*self.stages, *["Z"] * int(self.has_mosquitoes)]
        self.new, self.onward = np.zeros((2, len(self.infected), len(self.infected)))
        self.flows = []
        self.add_course_of_infection()
        self.add_transmission()
        self.add_births()

    def rate(self):
        return round(float(10 ** self.rng.uniform(-2, -0.5)), 5)

    def move(self, origin, to, rate):
        self.flows.append({"from": origin, "to": to, "rate": f"{rate}*{origin}"})
        if origin in self.infected:
            column = self.infected.index(origin)
            self.onward[column, column] += rate
            if to in self.infected:
                self.onward[self.infected.index(to), column] -= rate

    def add_course_of_infection(self):
        recovered = "R" if self.has_immunity else "S"
        for stage, following in zip(self.stages, [*self.stages[1:], recovered], strict=True):
            self.move(stage, following, self.rate())
            for other in self.people:  # relapses, short cuts and early clearance
                if other != stage and self.rng.random() < 0.3:
                    self.move(stage, other, self.rate())
        # Without births or waning, people could stay in S or in R for ever, so either could be the disease-free state.
        is_ambiguous = self.births == "none" and any(flow["to"] == "S" for flow in self.flows)
        if self.has_immunity and (is_ambiguous or self.rng.random() < 0.6):
            self.move("R", "S", self.rate())

    def add_transmission(self):
        weights = np.array([self.infectiousness[stage] for stage in self.stages])
        force = " + ".join(f"{weight}*{stage}" for stage, weight in self.infectiousness.items())
        if self.has_mosquitoes:
            self.flows += [
                {"to": "U", "rate": "0.2"},
                {"from": "U", "to": "Z", "rate": f"({force})*U", "infection": True},
            ]
            self.move("U", None, 0.1)
            self.move("Z", None, 0.1)
            self.new[-1, :-1] = 2 * weights
            force, weights = "0.05*Z", np.append(0 * weights, 0.05)
        for i, stage in enumerate(self.stages):
            if i == 0 or self.rng.random() < 0.25:
                self.flows.append({"from": "S", "to": stage, "rate": f"k*({force})*S", "infection": True})
                self.new[i] += weights
        for origin in self.people[2:]:  # No one is in these states at first, so these flows add nothing to R0.
            if self.rng.random() < 0.6:
                is_marked = origin == "R" or bool(self.rng.random() < 0.7)
                self.flows.append({"from": origin, "to": "I0", "rate": f"({force})*{origin}", "infection": is_marked})

    def add_births(self):
        if self.births != "none":
            everyone = "1" if self.births == "constant" else " + ".join(self.people)
            self.flows.append({"to": "S", "rate": f"0.001*({everyone})"})
            for state in self.people:
                self.move(state, None, 0.001)

    def text(self):
        mosquitoes = ["U", "Z"] if self.has_mosquitoes else []
        people = self.rng.permutation(self.people).tolist()
        contents = {
            "states": dict.fromkeys(people + mosquitoes, "a state"),
            "people": people,
            "infected_people": [stage for stage in self.stages if self.infectiousness[stage]],
            "mosquitoes": mosquitoes,
            "totals": {} if self.births == "constant" else {"people": 1},
            "parameters": {"k": 1},
            "flows": [self.flows[i] for i in self.rng.permutation(len(self.flows))],
        }
        return yaml.safe_dump(contents, sort_keys=False)

    def r0(self, k):
        new = self.new.copy()
        new[: len(self.stages)] *= k
        return np.abs(np.linalg.eigvals(new @ np.linalg.inv(self.onward))).max()


@pytest.mark.parametrize("seed", range(30))
def test_r0_is_that_of_every_infected_stage_and_is_the_threshold(tmp_path, seed):
    made = RandomModel(seed)
    model, scales = written(tmp_path, made.text()), np.geomspace(0.01, 100, 7)
    r0 = model.r0({"k": scales})
    assert r0 == pytest.approx([made.r0(k) for k in scales], rel=1e-8)
    values = model.values({"k": scales})
    growth = model.steady_state.growth_rate(model.disease_free_at(values), values)
    assert ((growth > 1e-12) == (r0 > 1)).all()


@pytest.mark.parametrize(
    "timing", [[], [("\nflows:", "\nperiod: 365\nflows:"), ("emergence}\n  -", "emergence + sin(2*pi*t/365)}\n  -")]]
)
@pytest.mark.parametrize("beta", [0.001, 0.3])
def test_a_matrix_that_leaves_out_an_infected_state_gives_no_r0_on_either_side_of_one(tmp_path, timing, beta):
    relapsing = [
        ("  U: Sus", "  L: Dormant\n  U: Sus"),
        ("people: [S, I]", "people: [S, I, L]"),
        ("to: S, rate: gamma*I}", "to: L, rate: gamma*I}"),
        flow("{from: L, to: I, rate: 0.001*L}"),
        flow("{from: L, to: S, rate: 0.01*L}"),
    ]
    model = ross(tmp_path, *relapsing, *timing)
    model.structure.carriers.remove(model.states.index("L"))
    model.threshold.__dict__["formulas"] = None
    summary = model.summary({"beta": beta})
    assert summary["r0"] is summary["critical_r0"] is None
    assert "disagrees with the stability of the disease-free state" in summary["reasons"]["r0"]


def test_unmarked_infected_offspring_that_sustain_themselves_give_no_r0(tmp_path):
    model = ross(tmp_path, ("  use: {", "  inherited: 0.05\n  use: {"), flow("{to: Z, rate: inherited*Z}"))
    r0 = model.r0_at(model.values({"inherited": [0.05, 0.15], "beta": 0.001}))
    assert 0 < r0[0] < 1
    assert np.isnan(r0[1])  # The matrix gives less than 1, but infection grows among the mosquitoes alone.
    assert "from parent to offspring" in model.summary({"inherited": 0.15, "beta": 0.001})["reasons"]["r0"]

"""Model files for tests. Most are variants of the tutorial's model in docs/own-model.md. All values are invented."""

import re

from awarenet import load_model
from support import ROOT

PAGE = (ROOT / "docs/own-model.md").read_text(encoding="utf-8")
TUTORIAL, CONTROL, CONTROL_IN_A_SURVEY, WITH_AGES, SEASONS = re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL)

# The tutorial's Ross-Macdonald number is m a² beta c / (g r).
BITES, RECOVERY = 0.3 * 0.7, 0.01005
NUMBER = 2 * BITES**2 * 0.3 * 0.5 / (0.1 * RECOVERY)

SHARES = """
states: {S: Uninfected, X: Infected, U: Harmless mosquitoes, Z: Infectious mosquitoes}
people: [S, X]
infected_people: X
mosquitoes: [U, Z]
totals: {people: 1, mosquitoes: 1}
recruitment: {mosquitoes: m}
parameters: {m: 3, a: 0.25, b: 0.4, c: 0.5, r: 0.02, g: 0.12, n: 10}
flows:
  - {from: S, to: X, rate: m*a*b*Z*S, infection: true}
  - {from: X, to: S, rate: r*X}
  - {from: U, to: Z, rate: a*c*X*(exp(-g*n) - Z), infection: true}
  - {from: Z, to: U, rate: g*Z}
"""

# Deaths rise with crowding, and people tolerate only so many bites, as in the models of Chitnis and of Ngwa and Shu.
CROWDED = """
states: {S: Susceptible, I: Infectious, R: Immune, U: Uninfected mosquitoes, E: Incubating, Z: Infectious mosquitoes}
people: [S, I, R]
infected_people: I
mosquitoes: [U, E, Z]
recruitment: {people: arriving, mosquitoes: K}
parameters: {arriving: 0.03, born: 0.0001, crowding: 0.0000003, laid: 0.15, g: 0.04, K: 20000, wish: 0.4, limit: 10,
  b: 0.03, c: 0.4, r: 0.004, waning: 0.008, fatal: 0.00005, hatching: 0.1}
definitions:
  N: S + I + R
  V: U + E + Z
  bites: wish*limit/(wish*V + limit*N)
  dying: crowding*N
  lost: g + V/K
flows:
  - {to: S, rate: arriving + born*N}
  - {from: S, to: I, rate: bites*b*Z*S, infection: true}
  - {from: I, to: R, rate: r*I}
  - {from: R, to: S, rate: waning*R}
  - {from: S, rate: dying*S}
  - {from: I, rate: (dying + fatal)*I}
  - {from: R, rate: dying*R}
  - {to: U, rate: laid*V}
  - {from: U, to: E, rate: bites*c*(I + R/10)*U, infection: true}
  - {from: E, to: Z, rate: hatching*E}
  - {from: U, rate: lost*U}
  - {from: E, rate: lost*E}
  - {from: Z, rate: lost*Z}
"""

# Each episode leaves a dormant stage, which relapses or clears, and does not protect against a new infection.
RELAPSING = """
states: {S: Susceptible, L: Dormant in the liver, I: Infected in the blood}
people: [S, L, I]
infected_people: I
totals: {people: 1}
recruitment: {mosquitoes: beta}
parameters: {beta: 0.025, relapse: 0.02, clearing: 0.01, r: 0.05}
flows:
  - {from: S, to: I, rate: beta*I*S, infection: true}
  - {from: L, to: I, rate: beta*I*L, infection: true}
  - {from: I, to: L, rate: r*I}
  - {from: L, to: I, rate: relapse*L}
  - {from: L, to: S, rate: clearing*L}
"""

# People copy net users while prevalence is above the trouble of a net.
IMITATION = """
states: {S: Susceptible, I: Infected, U: Uninfected mosquitoes, Z: Infected mosquitoes, x: Share who use nets}
people: [S, I]
infected_people: I
mosquitoes: [U, Z]
totals: {people: 1, mosquitoes: 2}
parameters: {beta: 0.2, copying: 3, trouble: 0.12}
definitions: {a: 0.25*(1 - 0.8*x)}
flows:
  - {from: S, to: I, rate: beta*a*Z*S, infection: true}
  - {from: I, to: S, rate: 0.02*I}
  - {from: U, to: Z, rate: 0.3*a*I*U, infection: true}
  - {from: Z, to: U, rate: 0.1*Z}
  - {to: x, rate: copying*x*(1 - x)*(I - trouble)}
"""


def prevalence_at(number):
    return (number - 1) / (number + BITES * 0.5 / 0.1)


def stable_prevalence(summary):
    [found] = [each["prevalence"] for each in summary["endemic"] if each["stable"]]
    return found


def written(folder, text, *replacements):
    for old, new in replacements:
        assert old in text, old
        text = text.replace(old, new)
    (folder / "mine.yaml").write_text(text, encoding="utf-8")
    return load_model(folder / "mine.yaml")


def ross(folder, *replacements):
    return written(folder, TUTORIAL, *replacements)


def flow(text):
    """Return the replacement that adds a flow to the tutorial's model."""
    return "  - {from: Z, rate: g*Z}\n", f"  - {{from: Z, rate: g*Z}}\n  - {text}\n"

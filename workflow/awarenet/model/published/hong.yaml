title: Bed nets and awareness in Hong, Adamawa State
citation: Christopher, Gayus and Bala (2025), doi:10.51244/IJRSI.2025.12030052

states:
  S_u: Susceptible people, unaware
  S_a: Susceptible people, aware
  H_i: Infected people
  R: Recovered people
  S_v: Susceptible mosquitoes
  V_i: Infected mosquitoes
people: [S_u, S_a, H_i, R]
infected_people: [H_i]
mosquitoes: [S_v, V_i]
recruitment: {people: Lambda_h, mosquitoes: Lambda_v}

parameters:
  Lambda_h: {value: 90, unit: people per day, meaning: Recruitment of people, source: "Table 6, assumed"}
  Lambda_v: {value: 1000, unit: mosquitoes per day, meaning: Recruitment of mosquitoes, source: Table 6}
  omega_a: {value: 0.001186, unit: per day, meaning: Aware-to-unaware rate, source: Table 6, survey: omega_a}
  omega_u: {value: 0.00043, unit: per day, meaning: Unaware-to-aware rate, source: Table 6, survey: omega_u}
  q1: {value: 0.01, bounds: [0, 1], meaning: Chance that a bite infects a person, source: Table 6}
  q2: {value: 0.83, bounds: [0, 1], meaning: Chance that a bite infects a mosquito, source: Table 6}
  mu_h: {value: 4.63e-5, unit: per day, meaning: Natural death rate of people, source: Table 6}
  mu_v:
    value: 0.01
    unit: per day
    meaning: Natural death rate of mosquitoes
    source: Table 6
    doubt: The paper's value lets mosquitoes live 100 days, far longer than wild ones do.
  sigma: {value: 0.037, unit: per day, meaning: Rate of losing immunity, source: "Table 6, assumed"}
  eta: {value: 0.7, bounds: [0, 1], meaning: Share of the recovered who return unaware, source: "Table 6, assumed"}
  gamma: {value: 0.012, unit: per day, meaning: Recovery rate, source: Table 6}
  tau: {value: 0.003, unit: per day per point, meaning: Mosquito deaths from awareness, source: Table 6}
  delta:
    value: 0.00035
    unit: per day
    meaning: Death rate from malaria
    source: Table 6
    doubt: The paper's value kills nearly 3 in 100 infected people, which shrinks an endemic population greatly.
  beta_max: {value: 0.6334, unit: bites per day, meaning: Biting rate without a net, source: Table 6}
  beta_min: {value: 0.0696, unit: bites per day, meaning: Biting rate under a net, source: Table 6}
  M: {value: 3.33, unit: points, bounds: [0, 5], meaning: Awareness score, source: Table 6, survey: M}
  b: {value: 0.645, bounds: [0, 1], meaning: Net use, source: Table 6, survey: b}

definitions:
  N: S_u + S_a + H_i + R
  p1: beta_max - b*(beta_max - beta_min)
  p4: mu_v + tau*M

flows:
  - {to: S_u, rate: Lambda_h}
  - {from: S_u, to: S_a, rate: omega_u*M/(1 + M)*S_u}
  - {from: S_a, to: S_u, rate: omega_a/(1 + M)*S_a}
  - {from: S_u, to: H_i, rate: q1*beta_max*V_i/N*S_u, infection: true}
  - {from: S_a, to: H_i, rate: q1*p1*V_i/N*S_a, infection: true}
  - {from: H_i, to: R, rate: gamma*H_i}
  - {from: R, to: S_u, rate: eta*sigma*R}
  - {from: R, to: S_a, rate: (1 - eta)*sigma*R}
  - {from: S_u, rate: mu_h*S_u}
  - {from: S_a, rate: mu_h*S_a}
  - {from: H_i, rate: (mu_h + delta)*H_i}
  - {from: R, rate: mu_h*R}
  - {to: S_v, rate: Lambda_v}
  - {from: S_v, to: V_i, rate: q2*(p1 + beta_max)*H_i/N*S_v, infection: true}
  - {from: S_v, rate: p4*S_v}
  - {from: V_i, rate: p4*V_i}

# The four initial states under the paper's Figure 3.
starts:
  - {S_u: 500, S_a: 350, H_i: 200, R: 20, S_v: 1200, V_i: 1350}
  - {S_u: 1000, S_a: 650, H_i: 600, R: 100, S_v: 2000, V_i: 1800}
  - {S_u: 2000, S_a: 900, H_i: 480, R: 200, S_v: 3000, V_i: 500}
  - {S_u: 100, S_a: 700, H_i: 100, R: 78, S_v: 1400, V_i: 2000}

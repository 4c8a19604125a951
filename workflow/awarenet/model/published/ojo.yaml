title: Nets, spraying and treatment
citation: Ojo and Doungmo Goufo (2021), doi:10.28919/cmbn/6632

states:
  S_h: Susceptible people
  E_h: Exposed people
  I_h: Infectious people
  R_h: Recovered people
  M_m: Immature mosquitoes
  S_m: Susceptible mosquitoes
  E_m: Exposed mosquitoes
  I_m: Infectious mosquitoes
  A: Awareness (feeds nothing back)
people: [S_h, E_h, I_h, R_h]
infected_people: [E_h, I_h]  # as the paper counts them in its Section 4.2
mosquitoes: [M_m, S_m, E_m, I_m]
recruitment: {people: pi_h, mosquitoes: [pi_max, pi_min]}

parameters:
  pi_h: {value: 0.04214963119072708, unit: people per day, meaning: Recruitment of people, source: Table 3}
  omega: {value: 0.0005275, unit: per day, meaning: Rate of losing immunity, source: Table 3}
  sigma_h:
    value: 0.058824
    unit: per day
    meaning: Rate at which people become infectious
    source: Table 3
    doubt: The paper's value lies outside the range printed beside it.
  sigma_m: {value: 0.05555, unit: per day, meaning: Rate at which mosquitoes become infectious, source: Table 3}
  tau_h: {value: 0.0092, unit: per day, meaning: Recovery rate, source: Table 3}
  tau_max: {value: 0.0092, unit: per day, meaning: Added recovery under treatment, source: "Table 3, as tau_h"}
  eta: {value: 0.5, bounds: [0, 1], meaning: Relative infectiousness of the exposed, source: Table 3}
  mu_h: {value: 4.214963119072708e-5, unit: per day, meaning: Natural death rate of people, source: Table 3}
  delta_h: {value: 0.0003454, unit: per day, meaning: Death rate from malaria, source: Table 3}
  # The paper's Table 2 swaps the next two descriptions. Here they follow its equations.
  beta_hm: {value: 0.022, bounds: [0, 1], meaning: Chance that a bite infects a person, source: Table 3}
  beta_mh: {value: 0.48, bounds: [0, 1], meaning: Chance that a bite infects a mosquito, source: Table 3}
  epsilon_max: {value: 0.5, unit: bites per day, meaning: Highest biting rate, source: Table 3}
  epsilon_min: {value: 0.01, unit: bites per day, meaning: Lowest biting rate, source: Table 3}
  b: {value: 0.25, bounds: [0, 1], meaning: Net use, source: Table 3, survey: b}
  p: {value: 0.25, bounds: [0, 1], meaning: Share sprayed, source: Table 3}
  q: {value: 0.25, bounds: [0, 1], meaning: Share treated, source: Table 3}
  pi_max: {value: 714.2857142857143, unit: eggs per day, meaning: Highest rate of egg laying, source: Table 3}
  pi_min: {value: 0.7142857142857143, unit: eggs per day, meaning: Lowest rate of egg laying, source: Table 3}
  phi: {value: 0.343, unit: per day, meaning: Rate at which mosquitoes mature, source: Table 3}
  mu_m: {value: 0.05555555555555555, unit: per day, meaning: Natural death rate of mosquitoes, source: Table 3}
  mu_max: {value: 0.05555555555555555, unit: per day, meaning: Added deaths from insecticide, source: "Table 3, as mu_m"}
  a0: {value: 0.03, meaning: Growth of awareness, source: "Table 3, assumed"}
  a1: {value: 0.03, meaning: Half-saturation of awareness, source: "Table 3, assumed"}
  a2: {value: 0.03, meaning: Saturation of awareness, source: "Table 3, assumed"}
  a3: {value: 0.01, unit: per day, meaning: Fading of awareness, source: "Table 3, assumed"}
  A1:
    value: 0.25
    bounds: [0, 1]
    meaning: Awareness of nets
    source: Table 3
    survey: (M - 1)/4
    assumption: The awareness score, rescaled from 1–5 to 0–1, is assumed to measure it.
  A2: {value: 0.25, bounds: [0, 1], meaning: Awareness of spraying, source: Table 3}
  A3: {value: 0.25, bounds: [0, 1], meaning: Awareness of treatment, source: Table 3}

# The paper does not define epsilon(A1 + A2) or mu_m(A1 + A2). Both are read as sums. That counts
# each baseline twice, and it is the reading that gives the paper's numbers.
definitions:
  N_h: S_h + E_h + I_h + R_h
  nets: b*A1/(1 + A1)
  spray: p*A2/(1 + A2)
  epsilon: 2*epsilon_max - (epsilon_max - epsilon_min)*(nets + spray)
  mu_adult: 2*mu_m + mu_max*(nets + spray)
  tau: tau_h + tau_max*q*A3/(1 + A3)  # by analogy with equations (2), (5) and (6)

flows:
  - {to: S_h, rate: pi_h}
  - {from: S_h, to: E_h, rate: beta_hm*epsilon*I_m/N_h*S_h, infection: true}
  - {from: E_h, to: I_h, rate: sigma_h*E_h}
  - {from: I_h, to: R_h, rate: tau*I_h}
  - {from: R_h, to: S_h, rate: omega*R_h}
  - {from: S_h, rate: mu_h*S_h}
  - {from: E_h, rate: mu_h*E_h}
  - {from: I_h, rate: (mu_h + delta_h)*I_h}
  - {from: R_h, rate: mu_h*R_h}
  - {to: M_m, rate: pi_max - (pi_max - pi_min)*spray}
  - {from: M_m, to: S_m, rate: phi*M_m}
  - {from: S_m, to: E_m, rate: beta_mh*epsilon*(eta*E_h + I_h)/N_h*S_m, infection: true}
  - {from: E_m, to: I_m, rate: sigma_m*E_m}
  - {from: M_m, rate: (mu_m + mu_max*spray)*M_m}
  - {from: S_m, rate: mu_adult*S_m}
  - {from: E_m, rate: mu_adult*E_m}
  - {from: I_m, rate: mu_adult*I_m}
  - {to: A, rate: a0*I_h/(a1 + a2*I_h)}
  - {from: A, rate: a3*A}

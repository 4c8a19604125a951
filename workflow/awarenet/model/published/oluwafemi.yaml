title: Hygiene and malaria
citation: Oluwafemi and Azuaba (2022), Journal of Multidisciplinary Applied Natural Science

states:
  S_u: Susceptible people, unhygienic
  S_h: Susceptible people, hygienic
  I_u: Infected people, unhygienic
  I_h: Infected people, hygienic
  R: Recovered people
  S_v: Susceptible mosquitoes
  I_v: Infected mosquitoes
people: [S_u, S_h, I_u, I_h, R]
infected_people: [I_u, I_h]
mosquitoes: [S_v, I_v]
recruitment: {people: Lambda_h, mosquitoes: Lambda_v}

parameters:
  Lambda_h: {value: 100, unit: people per day, meaning: Recruitment of people, source: Table 4}
  Lambda_v: {value: 1000, unit: mosquitoes per day, meaning: Recruitment of mosquitoes, source: Table 4}
  tau1: {value: 0.25, unit: per day, meaning: Rate at which the susceptible turn hygienic, source: "Table 4, assumed"}
  tau2: {value: 0.5, unit: per day, meaning: Rate at which the infected turn hygienic, source: "Table 4, assumed"}
  delta_u: {value: 0.13, unit: per day, meaning: "Death rate from malaria, unhygienic", source: "Table 4, assumed"}
  delta_h:
    value: 0.06
    unit: per day
    meaning: Death rate from malaria, hygienic
    source: Table 4, assumed
    doubt: The paper's value kills more than a quarter of infected people.
  b1: {value: 0.17, unit: bites per day, meaning: Biting rate on the unhygienic, source: "Table 4, assumed"}
  b2: {value: 0.1, unit: bites per day, meaning: Biting rate on the hygienic, source: "Table 4, assumed"}
  b3: {value: 0.12, unit: bites per day, meaning: Biting rate of mosquitoes, source: Table 4}
  beta_vh: {value: 0.03, bounds: [0, 1], meaning: Chance that a bite infects a person, source: Table 4}
  beta_hv: {value: 0.09, bounds: [0, 1], meaning: Chance that a bite infects a mosquito, source: Table 4}
  zeta: {value: 0.08, bounds: [0, 1], meaning: Protection from hygiene, source: "Table 4, assumed"}
  rho: {value: 0.5, bounds: [0, 1], meaning: Relative infectiousness of the hygienic, source: "Table 4, assumed"}
  theta_u: {value: 0.05, unit: per day, meaning: "Recovery rate, unhygienic", source: "Table 4, assumed"}
  theta_h: {value: 0.15, unit: per day, meaning: "Recovery rate, hygienic", source: "Table 4, assumed"}
  omega_u: {value: 0.7902, unit: per day, meaning: "Loss of immunity, to unhygienic", source: "Table 4, its one omega"}
  omega_h: {value: 0.7902, unit: per day, meaning: "Loss of immunity, to hygienic", source: "Table 4, its one omega"}
  alpha: {value: 0.46, bounds: [0, 1], meaning: Share recruited as hygienic, source: "Table 4, assumed"}
  mu_h: {value: 0.00004, unit: per day, meaning: Natural death rate of people, source: Table 4}
  mu_v:
    value: 0.0000569
    unit: per day
    meaning: Natural death rate of mosquitoes
    source: Table 4
    doubt: The paper's value lets mosquitoes live 48 years.

definitions:
  N: S_u + S_h + I_u + I_h + R

flows:
  - {to: S_u, rate: (1 - alpha)*Lambda_h}
  - {to: S_h, rate: alpha*Lambda_h}
  - {from: S_u, to: S_h, rate: tau1*S_u}
  - {from: S_u, to: I_u, rate: b1*beta_vh*I_v/N*S_u, infection: true}
  - {from: S_h, to: I_h, rate: (1 - zeta)*b2*beta_vh*I_v/N*S_h, infection: true}
  - {from: I_u, to: I_h, rate: tau2*I_u}
  - {from: I_u, to: R, rate: theta_u*I_u}
  - {from: I_h, to: R, rate: theta_h*I_h}
  - {from: R, to: S_u, rate: omega_u*R}
  - {from: R, to: S_h, rate: omega_h*R}
  - {from: S_u, rate: mu_h*S_u}
  - {from: S_h, rate: mu_h*S_h}
  - {from: I_u, rate: (mu_h + delta_u)*I_u}
  - {from: I_h, rate: (mu_h + delta_h)*I_h}
  - {from: R, rate: mu_h*R}
  - {to: S_v, rate: Lambda_v}
  - {from: S_v, to: I_v, rate: b3*beta_hv*(I_u + rho*I_h)/N*S_v, infection: true}
  - {from: S_v, rate: mu_v*S_v}
  - {from: I_v, rate: mu_v*I_v}

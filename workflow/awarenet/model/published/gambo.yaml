title: Insecticide and community awareness
citation: Gambo and others (2025), doi:10.62054/ijdm/0203.04

states:
  S_u: Susceptible people, unaware
  S_a: Susceptible people, aware
  I_h: Infectious people
  R_h: Recovered people
  S_v: Susceptible mosquitoes
  I_v: Infectious mosquitoes
  A_v: Aquatic mosquitoes
people: [S_u, S_a, I_h, R_h]
infected_people: [I_h]
mosquitoes: [S_v, I_v, A_v]
recruitment: {people: Lambda_h, mosquitoes: Lambda_v}

parameters:
  Lambda_h: {value: 220, unit: people per day, meaning: Recruitment of people, source: Table 3}
  eta: {value: 0.14, unit: per day, meaning: Rate at which people become aware, source: Table 3, survey: omega_u}
  gamma: {value: 0.057, unit: per day, meaning: Rate of losing immunity, source: "Table 3, assumed"}
  mu:
    value: 0.01695
    unit: per day
    meaning: Natural death rate of people and mosquitoes
    source: Table 3
    doubt: The paper's one death rate gives people and mosquitoes alike a life of 59 days.
  rho_v: {value: 0.0021, bounds: [0, 1], meaning: Transmission to mosquitoes, source: Table 3}
  rho_h: {value: 0.0001, bounds: [0, 1], meaning: Transmission to people, source: "Table 3, assumed"}
  beta_h: {value: 0.000164, unit: per mosquito per day, meaning: Contact rate of people, source: Table 3}
  beta_v: {value: 0.00412, unit: per person per day, meaning: Contact rate of mosquitoes, source: Table 3}
  sigma: {value: 0.21, unit: per day, meaning: Killing of susceptible mosquitoes, source: "Table 3, assumed"}
  theta: {value: 0.00652, unit: per day, meaning: Killing of infectious mosquitoes, source: Table 3}
  delta: {value: 0.067, unit: per day, meaning: Killing of aquatic mosquitoes, source: Table 3}
  psi: {value: 0.0172, unit: per day, meaning: Recovery rate, source: Table 3}
  b: {value: 0.523, unit: eggs, meaning: Eggs per laying (not net use), source: Table 3}
  Lambda_v: {value: 0.042, unit: mosquitoes per day, meaning: Recruitment of mosquitoes, source: "Table 3, assumed"}
  a: {value: 0.0143, unit: per day, meaning: Death rate from malaria, source: Table 3}
  tau: {value: 0.002, unit: per day, meaning: Rate of laying, source: Table 3}

flows:
  - {to: S_u, rate: Lambda_h}
  - {from: S_u, to: S_a, rate: eta*S_u}
  - {from: S_u, to: I_h, rate: rho_h*beta_h*I_v*S_u, infection: true}
  - {from: I_h, to: R_h, rate: psi*I_h}
  - {from: R_h, to: S_a, rate: gamma*R_h}
  - {from: S_u, rate: mu*S_u}
  - {from: S_a, rate: mu*S_a}
  - {from: I_h, rate: (mu + a)*I_h}
  - {from: R_h, rate: mu*R_h}
  - {to: S_v, rate: Lambda_v}
  - {from: S_v, to: I_v, rate: rho_v*beta_v*I_h*S_v, infection: true}
  - {from: I_v, to: A_v, rate: b*tau*I_v}
  - {from: S_v, rate: (mu + sigma)*S_v}
  - {from: I_v, rate: (mu + theta)*I_v}
  - {from: A_v, rate: (mu + delta)*A_v}

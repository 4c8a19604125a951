title: Ross–Macdonald, with bed nets

states:
  S: Susceptible people
  I: Infected people
  U: Susceptible mosquitoes
  Z: Infected mosquitoes
people: [S, I]
infected_people: [I]
mosquitoes: [U, Z]
recruitment: {people: births, mosquitoes: emergence}

parameters:
  births: {value: 0.5, unit: people per day}
  emergence: {value: 2000, unit: mosquitoes per day}
  mu: {value: 0.00005, unit: per day, meaning: Death rate of people}
  g: {value: 0.1, unit: per day, meaning: Death rate of mosquitoes}
  gamma: {value: 0.01, unit: per day, meaning: Recovery rate}
  bites: {value: 0.3, unit: per day, meaning: Bites by one mosquito}
  beta: {value: 0.3, bounds: [0, 1], meaning: Chance that a bite infects a person}
  c: {value: 0.5, bounds: [0, 1], meaning: Chance that a bite infects a mosquito}
  use: {value: 0.5, bounds: [0, 1], meaning: Net use, survey: b}

definitions:
  N: S + I
  a: bites*(1 - 0.6*use)

flows:
  - {to: S, rate: births}
  - {from: S, to: I, rate: a*beta*Z*S/N, infection: true}
  - {from: I, to: S, rate: gamma*I}
  - {from: S, rate: mu*S}
  - {from: I, rate: mu*I}
  - {to: U, rate: emergence}
  - {from: U, to: Z, rate: a*c*U*I/N, infection: true}
  - {from: U, rate: g*U}
  - {from: Z, rate: g*Z}

# An invented model that is slow to solve: mosquitoes breed fast up to a capacity, and their traits have corners.
title: Transmission that follows the temperature
period: 365
states: {S: Susceptible, E: Exposed, I: Infectious, R: Immune, U: Uninfected mosquitoes, L: Incubating mosquitoes, Z: Infectious mosquitoes}
people: [S, E, I, R]
infected_people: [E, I]
mosquitoes: [U, L, Z]
totals: {people: 10000}
recruitment: {mosquitoes: capacity}
parameters:
  mean: {value: 25, range: [20, 31]}
  swing: 6
  capacity: 30000
  waning: 0.01
  use: {value: 0.3, bounds: [0, 1], survey: b}
definitions:
  heat: mean + swing*sin(2*pi*t/365)
  thriving: heat*max(heat - 14, 0)*sqrt(max(35 - heat, 0))/900
  a: 0.25*(1 - 0.6*use)*thriving
  g: 0.05 + 0.001*(heat - 23)^2
  V: U + L + Z
flows:
  - {to: U, rate: "25*thriving*V*max(1 - V/(capacity*exp(-(heat - 28)^2/150)), 0)"}
  - {from: U, to: L, rate: 0.4*a*I/10000*U, infection: true}
  - {from: L, to: Z, rate: 0.1*thriving*L}
  - {from: U, rate: g*U}
  - {from: L, rate: g*L}
  - {from: Z, rate: g*Z}
  - {from: S, to: E, rate: 0.3*a*Z/10000*S, infection: true}
  - {from: E, to: I, rate: E/10}
  - {from: I, to: R, rate: I/20}
  - {from: R, to: S, rate: waning*R}

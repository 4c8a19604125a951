# A reduction of the Imperial College model, to advise on nets. docs/advice.md has its evidence and its limits.
# "Imperial" means the default values in mrc-ide/deterministic-malaria-model and mrc-ide/malariasimulation.
title: Nets, immunity and cases, for a programme's choices
citation: Our reduction of Griffin and others (2010, 2014), with the feeding cycle of Le Menach and others (2007)
calibrated_to: five trials of nets, through the one factor 'field', or come from the Imperial College model

groups:
  age: [child, older]  # under five, and the rest
  biting: [low, middle, high]

states:
  S[age, biting]: Uninfected people
  A[age, biting]: Infected people
  X[age]: Remembered exposure, in infectious bites a day
  U: Uninfected mosquitoes
  E: Incubating mosquitoes
  Z: Infectious mosquitoes
people: [S, A]
infected_people: [A]
mosquitoes: [U, E, Z]
recruitment: {people: births, mosquitoes: emergence}

parameters:
  use: {value: 0.5, bounds: [0, 1], meaning: Net use, source: assumed, survey: b}
  field:
    value: 0.5
    bounds: [0, 1]
    range: [0.3, 0.65]
    meaning: Share of a net's effect in hut trials that is seen in the field
    source: Fitted by us to five trials; the range spans the fits to each
  resistance: {value: 0.6, bounds: [0, 1], range: [0.3, 0.9], meaning: Share of mosquitoes that survive a bioassay, source: assumed}
  treated: {value: 0.4, bounds: [0, 1], range: [0.2, 0.6], meaning: Share of cases that are cured promptly, source: assumed}
  kill_ratio: {value: 1, fixed: true, meaning: Killing by the nets in use over killing by pyrethroid-only nets, source: 1 for pyrethroid-only nets}
  repel_ratio: {value: 1, fixed: true, meaning: Repelling by the nets in use over repelling by pyrethroid-only nets, source: 1 for pyrethroid-only nets}

  emergence: {value: 1400, fixed: true, unit: mosquitoes per day, meaning: Recruitment of mosquitoes, source: set by a fit}
  Q0: {value: 0.92, fixed: true, bounds: [0, 1], meaning: Share of blood meals taken from people, source: Imperial}
  in_bed: {value: 0.85, fixed: true, bounds: [0, 1], meaning: Share of bites taken while people are in bed, source: Imperial}
  mu0: {value: 0.132, fixed: true, unit: per day, meaning: Death rate of mosquitoes without nets, source: Imperial}
  seek: {value: 0.69, fixed: true, unit: days, meaning: Time spent seeking a meal, source: Imperial}
  rest: {value: 2.31, fixed: true, unit: days, meaning: Time spent resting and laying, source: Imperial}
  eip: {value: 10, fixed: true, unit: days, meaning: Incubation in the mosquito, source: Imperial}

  births: {value: 0.130463, fixed: true, unit: people per day, meaning: Births, source: gives 1000 people}
  life: {value: 21, fixed: true, unit: years, meaning: Mean life span in the model's age pyramid, source: Imperial}
  childhood: {value: 5.646, fixed: true, unit: years, meaning: Mean time to grow up, source: gives the pyramid's share under five}
  duration: {value: 200, fixed: true, unit: days, meaning: Length of an untreated infection, source: Imperial}
  c_D: {value: 0.0677, fixed: true, bounds: [0, 1], meaning: Infectiousness of an obvious infection, source: Imperial}
  c_U: {value: 0.0062, fixed: true, bounds: [0, 1], meaning: Infectiousness of a hidden infection, source: Imperial}

  psi[age]: {value: [0.360, 0.874], fixed: true, meaning: Biting by body size, source: Our mean of Griffin's age curve}
  T10[age]: {value: [2.122, 7.784], fixed: true, meaning: Years of exposure that ten-year immunity holds, source: Our mean of Griffin's age curve}
  T30[age]: {value: [2.338, 14.624], fixed: true, meaning: Years of exposure that thirty-year immunity holds, source: Our mean of Griffin's age curve}
  fd[age]: {value: [0.007, 0.453], fixed: true, meaning: Effect of age on detection, source: Our mean of Griffin's age curve}
  share[biting]: {value: [0.5, 0.4, 0.1], fixed: true, bounds: [0, 1], meaning: Share of people, source: Our classes of Griffin's log-normal biting}
  zeta[biting]: {value: [0.196, 0.994, 5.043], fixed: true, meaning: Relative biting, source: Our classes of Griffin's log-normal biting}

definitions:
  # Our curves through the values for pyrethroid nets in Sherrard-Smith and others (2022), averaged over three years.
  kill: kill_ratio*0.271*(1 - resistance)^0.36
  repel: repel_ratio*(0.228 + 0.218*(1 - resistance)^0.1)
  # Le Menach's feeding cycle. `met` is the chance that an attempt to feed meets a net.
  met: Q0*in_bed*use*field
  fed: 1 - met*(repel + kill)
  meals: 1/(seek/(1 - met*repel) + rest)
  a: meals*(1 - (1 - Q0)/fed)
  alive: exp(-mu0*seek)
  mu: meals*(mu0*rest - log(alive*fed/(1 - met*repel*alive)))

  death: 1/(365*life)
  growing: 1/(365*childhood)
  N: sum(S + A)
  bitten: 0.7655*N  # 0.7655 is the mean of psi*zeta
  eir: a*Z/bitten
  # Griffin's three kinds of immunity, with Imperial's constants: to infection, to illness, and to detection on a slide.
  e[age, biting]: 365*psi*zeta*(X + 1e-9)
  force[age, biting]: 0.295*(1 + 1/(1 + (T10*e/43.9)^2.155))*psi*zeta*eir
  ill[age, biting]: 0.792/(1 + (0.59*T30*e/18.02)^2.369)
  seen[age, biting]: 0.1605 + 0.8395/(1 + fd*(0.59*T10*e/1.578)^0.4766)
  kappa: sum(psi*zeta*(c_U + (c_D - c_U)*seen^1.824)*A)/bitten
  falling_ill[age, biting]: ill*force*(S + A)
  positive[age]: sum(seen*A + 5*treated*falling_ill, biting)  # the treated stay positive for five days
  aged[age]: sum(S + A, biting)

flows:
  - {to: "S[child]", rate: share*births}
  - {from: S, to: A, rate: force*(1 - ill*treated)*S, infection: true}
  - {from: A, to: S, rate: (1/duration + force*ill*treated)*A}
  - {from: S, to: "S[age+1]", rate: growing*S}
  - {from: A, to: "A[age+1]", rate: growing*A}
  - {from: S, rate: death*S}
  - {from: A, rate: death*A}
  - {to: X, rate: eir/(365*T30)}
  - {from: X, rate: X/(365*T30)}
  - {to: U, rate: emergence}
  - {from: U, to: E, rate: a*kappa*U, infection: true}
  - {from: E, to: Z, rate: mu/(exp(mu*eip) - 1)*E}
  - {from: U, rate: mu*U}
  - {from: E, rate: mu*E}
  - {from: Z, rate: mu*Z}

outputs:
  prevalence: positive[child]/aged[child]  # by microscopy, under five
  cases: sum(falling_ill)/N
  eir: eir

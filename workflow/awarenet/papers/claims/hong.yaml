paper: Christopher, Gayus and Bala (2025)
summary: >
  The awareness score, net use and the rate of becoming aware follow from the survey's counts, and the formula for R0
  has the right form. Some printed values do not: Table 6 has a b nearer to ownership than to use, omega_a needs 102
  people who stopped in place of 129, and the printed disease-free state raises R0 from 0.591 to 0.648. The stochastic
  figures cannot come from the printed noise, so the finding that the ODE underestimates could not be tested as stated.
note: Figures 3 to 8 start from the four states printed under Figure 3. They use this project's modest noise, since the printed noise empties every state.
sets:
  centres: {gamma: 0.0012, delta: 0.0083}
  survey: {M: 11082/3330, b: (129 + 105/2)/357, omega_u: 56/357/365, omega_a: (102 + 105/2)/357/365}
  population: {M: 11082/3330, b: (129 + 105/2)/357, omega_u: 56/357/365, omega_a: (102 + 105/2)/357/365, Lambda_h: 226100*mu_h}
ranges:  # Table 6, for the 15 parameters of R0
  Lambda_h: [45, 135]
  Lambda_v: [650, 1350]
  omega_a: [0.000593, 0.001779]
  omega_u: [0.00021, 0.00064]
  q1: [0.005, 0.015]
  q2: [0.415, 1]
  mu_h: [2.31481e-5, 6.9444e-5]
  mu_v: [0.005556, 0.01667]
  gamma: [0.0006, 0.0018]
  tau: [0.0015, 0.0045]
  delta: [0.00415, 0.01245]
  beta_max: [0.3167, 0.9501]
  beta_min: [0.0348, 0.1044]
  M: [1.665, 4.995]
  b: [0.255, 0.765]
noise: {S_u: 50, S_a: 50, H_i: 50, R: 0.5, S_v: 50, V_i: 50}

claims:
  - {place: Table 5, claim: Sum of the weighted answers, printed: 11082, computed: 531 + 2*571 + 3*371 + 4*989 + 5*868, why: It follows from the five counts.}
  - {place: Table 5, claim: Answers counted, printed: 3330, computed: 531 + 571 + 371 + 989 + 868, why: It is the sum of the five counts.}
  - {place: Text, claim: M, printed: 3.32, computed: M, at: survey, why: The text cuts the figure short where Table 6 rounds it.}
  - {place: Table 6, claim: M, printed: 3.33, computed: M, at: survey, why: It follows from Table 5.}
  - {place: Text, claim: b, printed: 0.51, computed: b, at: survey, why: It follows from the counts of use.}
  - {place: Table 6, claim: b, printed: 0.645, computed: b, at: survey, why: "The printed value is nearer to ownership, 234 of 357, than to use."}
  - {place: Abstract, claim: Percentage who use nets, printed: 64, computed: 100*234/357, tolerance: 1, why: "This is ownership, the nearest figure that the counts give. Weighted use is lower still."}
  - {place: Table 6, claim: omega_u, printed: 0.00043, computed: omega_u, at: survey, why: It follows from the 56 who began within a year.}
  - {place: Text, claim: omega_a from 129 who stopped, printed: 0.00119, computed: (129 + 105/2)/357/365, why: The printed sum does not give the printed result.}
  - {place: Text, claim: People who use no net and so can have stopped, printed: ">= 129", computed: 357 - 234, why: 129 is also the number who always use a net and may have been carried over.}
  - place: Table 6
    claim: omega_a
    printed: 0.001186
    computed: omega_a
    at: survey
    reading: 102 people stopped.
    why: The example survey uses that count and marks it as inferred.
  - {place: Sample size, claim: "Sample size with z = 1.6", printed: 369, computed: 1.6**2*0.6*0.4/0.05**2, why: The printed z seems to have lost a digit.}
  - {place: Sample size, claim: Sample size, printed: 369, computed: 1.96**2*0.6*0.4/0.05**2, reading: z = 1.96., why: That is the z of a 95% confidence interval.}
  - place: Disease-free state
    claim: Aware people without malaria
    formula: Lambda_h*omega_u/(mu_h*(omega_u + omega_a + mu_h))
    computed: free_S_a
    why: System (1) moves people at omega_u·M/(1+M) and omega_a/(1+M), so the printed state is not at rest.
  - place: Equation (6)
    claim: R0 at Table 6 with the printed disease-free state
    formula: >
      sqrt(Lambda_v/p4*q1*q2*(beta_max + p1)*(omega_u*p1 + (omega_a + mu_h)*beta_max)/(omega_u + omega_a + mu_h)
      *mu_h/((gamma + delta + mu_h)*p4*Lambda_h))
    computed: R0
    why: The formula inherits the printed disease-free state. awarenet uses the value from the equations.
  - place: Equation (6)
    claim: R0 at Table 6
    formula: sqrt(free_S_v*q1*q2*(beta_max + p1)*(free_S_a*p1 + free_S_u*beta_max)*mu_h**2/((gamma + delta + mu_h)*p4*Lambda_h**2))
    computed: R0
    reading: The disease-free state is that of system (1).
    why: The form of the equation is right.
  - {place: Local stability, claim: Growth rate at the disease-free state when R0 < 1, printed: "< 0", computed: growth_rate, why: The full Jacobian agrees.}
  - {place: Table 6, claim: Half-width of the ranges in per cent, printed: 65, computed: 100*usual_half_width, why: This is the median over the ranges. Nearly all are ±50%.}
  - {place: Table 6, claim: sigma lies in its range, printed: 0.1873 to 0.5618, computed: sigma, why: The range centres on 0.3745.}
  - {place: Table 6, claim: gamma lies in its range, printed: 0.0006 to 0.0018, computed: gamma, why: The range centres on 0.0012.}
  - {place: Table 6, claim: delta lies in its range, printed: 0.00415 to 0.01245, computed: delta, why: The range centres on 0.0083.}
  - place: Figure 3
    claim: Median stochastic path over the ODE after 10 days, at noise 50
    printed: 0.5 to 2
    in_words: true
    computed: noisy_ratio_S_u
    why: The text finds the two close, which we take as within a factor of 2. In equation (2) this noise shrinks the median path by e^−1250 a day.
  - {place: Figure 9, claim: Rank of beta_max by PRCC, printed: 1, in_words: true, tolerance: 0.5, computed: prcc_rank_beta_max, why: It leads by a wide margin.}
  - place: Figure 9
    claim: Rank of {} by PRCC
    each: {mu_v: "<= 6", q2: "<= 6", Lambda_h: "<= 6", mu_h: "<= 6", M: "<= 6"}
    computed: prcc_rank_{}
    why: Ranks are from 200,000 samples. The eight after beta_max are too close for 1,000 samples to order.

findings:
  - {place: Table 5, finding: Answers that 357 people could give to 16 statements, computed: 357*16, why: The table counts 3330. The paper does not say what became of the others.}
  - {place: Table 6, finding: Population that Lambda_h = 90 implies, computed: Lambda_h/mu_h, why: "The assumed recruitment describes a much larger place than Hong, which has 226,100 people."}
  - {place: Table 6, finding: R0 from the survey's estimates with Lambda_h = 90, computed: R0, at: survey, why: The paper prints no R0.}
  - {place: Table 6, finding: R0 from the survey's estimates with Hong's population, computed: R0, at: population, why: The assumed recruitment decides on which side of 1 it falls.}
  - {place: Table 6, finding: R0 at the centres of the ranges of gamma and delta, computed: R0, at: centres, why: The disease-free state is locally stable there as the paper says.}
  - {place: Table 6, finding: Critical R0 there, computed: critical_R0, at: centres, why: "The model bifurcates backwards, so malaria can persist below 1. The paper claims only local stability."}
  - place: Discussion
    finding: Stochastic mean of infected people less the ODE after a year, in Monte Carlo errors
    computed: sde_excess_H_i
    why: >
      The paper finds that the ODE underestimates. This is from 4,000 paths at our own, far smaller noise, so it is
      no test of that claim. A value below −2 or above 2 is more than chance would give.

figures:
  - {number: 3, kind: state, state: S_u, caption: "Unaware susceptible people. Bands hold 95% of stochastic paths."}
  - {number: 4, kind: state, state: S_a, caption: Aware susceptible people.}
  - {number: 5, kind: state, state: H_i, caption: Infected people.}
  - {number: 6, kind: state, state: R, caption: Recovered people.}
  - {number: 7, kind: state, state: S_v, caption: Susceptible mosquitoes.}
  - {number: 8, kind: state, state: V_i, caption: Infected mosquitoes.}
  - {number: 9, kind: prcc, caption: "Partial rank correlations with R0 over the printed ranges, from 1,000 samples as in the paper, with 95% intervals."}

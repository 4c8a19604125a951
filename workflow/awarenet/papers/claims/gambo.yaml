paper: Gambo and others (2025)
summary: >
  The formulas that we checked for the endemic state hold, and so does the local stability of the disease-free state.
  The paper gives two reproduction numbers, but the threshold is one number, the square root of their product. The
  sensitivity indices of Table 4 are reproduced, though only with four values that differ from those of Table 3.
note: >
  The paper prints no initial state, so Figures 4 to 12 start from one that we chose. Figure 7 uses the three values
  in the text, and the other figures use half, once and twice the baseline. Here b is eggs per laying, not net use.
start: {S_u: 5000, S_a: 1000, I_h: 500, R_h: 200, S_v: 2000, I_v: 500, A_v: 300}
days: 100
sets:
  table 4: {eta: 0.1, psi: 0.001, a: 0.01, b: 0.5}
  endemic: {Lambda_v: 1000*Lambda_v, rho_h: 0.5, rho_v: 0.5}
definitions:
  human_number: rho_h*beta_h*Lambda_h/((psi + mu + a)*(mu + eta))
  mosquito_number: rho_v*beta_v*Lambda_v/((b*tau + mu + theta)*(mu + sigma))
  equation_20_I_h: >
    (Lambda_h*Lambda_v*rho_h*rho_v*beta_h*beta_v - (mu + eta)*(psi + mu + a)*(mu + sigma)*(b*tau + mu + theta))
    /(rho_v*beta_v*(Lambda_v*rho_h*beta_h + (mu + eta)*(b*tau + mu + theta))*(psi + mu + a))

claims:
  - {place: Equation (21), claim: R_h as the threshold, formula: human_number, computed: R0, why: "The columns of F are swapped, which gives two numbers where there is one threshold."}
  - {place: Equation (22), claim: R_v as the threshold, formula: mosquito_number, computed: R0, why: As for R_h.}
  - {place: Equations (21) and (22), claim: The threshold, formula: sqrt(human_number*mosquito_number), computed: R0, reading: R0 = √(R_h·R_v)., why: Each of the two is one half of a cycle of transmission.}
  - place: Table 4
    claim: Index of {} in R_h
    each: {Lambda_h: "1.0000", beta_h: "1.0000", rho_h: "1.0000", mu: -0.7514, psi: -0.0358, eta: "-0.8550", a: -0.3578}
    computed: human_number
    elasticity: true
    at: table 4
    reading: &values eta = 0.1, psi = 0.001, a = 0.01 and b = 0.5.
    why: These values give the whole table, and those of Table 3 do not.
  - place: Table 4
    claim: Index of {} in R_v
    each: {Lambda_v: "1.0000", beta_v: "1.0000", rho_v: "1.0000", theta: -0.2664, sigma: -0.9253, tau: -0.0409, b: -0.0409}
    computed: mosquito_number
    elasticity: true
    at: table 4
    reading: *values
    why: These values give the whole table, and those of Table 3 do not.
  - {place: Equation (20), claim: Endemic I_h where R0 > 1, formula: equation_20_I_h, computed: endemic_I_h, at: endemic, why: The formula agrees with the equilibrium found by continuation.}
  - place: Equation (20)
    claim: Endemic S_u where R0 > 1
    formula: >
      (b*tau + mu + theta)*(Lambda_h*rho_v*beta_v + (psi + mu + a)*(mu + sigma))
      /(rho_v*beta_v*(Lambda_v*rho_h*beta_h + (mu + eta)*(b*tau + mu + theta)))
    computed: endemic_S_u
    at: endemic
    why: The formula agrees with the equilibrium found by continuation.
  - {place: Theorem 1.3, claim: Growth rate at the disease-free state, printed: "< 0", computed: growth_rate, why: The full Jacobian agrees.}

findings:
  - {place: Table 4, finding: Index of psi in R_h at the values of Table 3, computed: -psi/(psi + mu + a), why: "Table 4 prints −0.0358, so it seems to come from other values."}
  - {place: Equation (20), finding: Endemic I_h at Table 3, computed: equation_20_I_h, why: "The endemic state is positive only when R0 > 1, which Table 3 is far from."}

figures:
  - {number: 2, kind: elasticities, at: table 4, of: human_number, parameters: [Lambda_h, beta_h, rho_h, mu, psi, eta, a], caption: Elasticities of R_h at the values that give Table 4.}
  - {number: 3, kind: elasticities, at: table 4, of: mosquito_number, parameters: [Lambda_v, beta_v, rho_v, theta, sigma, tau, b], caption: Elasticities of R_v at the values that give Table 4.}
  - {number: 4, kind: runs, groups: [[eta]], levels: [0.07, 0.14, 0.28], show: {Aware susceptible people: S_a}, caption: Aware people as the rate of becoming aware varies.}
  - {number: 5, kind: runs, groups: [[eta]], levels: [0.07, 0.14, 0.28], show: {Unaware susceptible people: S_u}, caption: Unaware people as the rate of becoming aware varies.}
  - {number: 6, kind: runs, groups: [[psi]], levels: [0.0086, 0.0172, 0.0344], show: {Infectious people: I_h}, caption: Infectious people as recovery varies.}
  - {number: 7, kind: runs, groups: [[gamma]], levels: [0.17, 0.37, 0.57], show: {Recovered people: R_h}, caption: Recovered people as the loss of immunity varies.}
  - {number: 8, kind: runs, groups: [[sigma]], levels: [0.105, 0.21, 0.42], show: {Susceptible mosquitoes: S_v}, caption: Susceptible mosquitoes as their killing varies.}
  - {number: 9, kind: runs, groups: [[theta]], levels: [0.00326, 0.00652, 0.01304], show: {Infectious mosquitoes: I_v}, caption: Infectious mosquitoes as their killing varies.}
  - {number: 10, kind: runs, groups: [[delta]], levels: [0.0335, 0.067, 0.134], show: {Aquatic mosquitoes: A_v}, caption: Aquatic mosquitoes as their killing varies.}
  - {number: 11, kind: together, show: {Unaware: S_u, Aware: S_a, Infectious: I_h, Recovered: R_h}, caption: All states of people.}
  - {number: 12, kind: together, show: {Susceptible: S_v, Infectious: I_v, Aquatic: A_v}, caption: All states of mosquitoes.}

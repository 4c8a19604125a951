paper: Oluwafemi and Azuaba (2022)
summary: >
  The formula for R0 is right, and all 18 sensitivity indices are reproduced as those of its square. The disease-free
  state is unstable at the paper's own values, where R0 is 2.96; the paper finds it stable because its Jacobian leaves
  out infection. That state is also not always globally stable when R0 is below 1, since the model can bifurcate
  backwards.
note: Table 4 gives one omega, which serves for both omega_u and omega_h.
sets:
  few mosquitoes: {Lambda_v: 30}

claims:
  - place: Equation (2.20)
    claim: R0 at Table 4
    formula: >
      sqrt(b3*beta_vh*beta_hv*Lambda_v*mu_h*(b1*mu_h*(1 - alpha)*(mu_h + delta_h + theta_h + tau2*rho)
      + b2*(mu_h + delta_u + theta_u + tau2)*rho*(alpha*mu_h + tau1)*(1 - zeta))
      /(Lambda_h*mu_v**2*(mu_h + delta_u + theta_u + tau2)*(mu_h + delta_h + theta_h)*(tau1 + mu_h)))
    computed: R0
    why: The formula agrees with the next-generation matrix.
  - place: Table 3
    claim: Sensitivity index of {}
    each: {Lambda_h: "-1.00", Lambda_v: "1.00", tau1: -0.00013, tau2: -0.000041, delta_u: -0.000041, delta_h: -0.29,
           b1: 0.00022, b2: "1.00", beta_vh: "1.00", beta_hv: "1.00", b3: "1.00", zeta: -0.087, rho: "1.00",
           theta_u: -0.000015, theta_h: -0.71, alpha: -0.00011, mu_h: "1.00", mu_v: "-2.00"}
    computed: 2*elasticity_{}
    reading: The indices are of R0².
    why: Those of R0 itself are half as large. Whole numbers are held to two decimals.
  - place: Theorem 2
    claim: Growth rate at the disease-free state
    printed: "< 0"
    computed: growth_rate
    why: The printed Jacobian leaves out the infection terms. With them, the state is unstable at Table 4's values, as R0 > 1 implies.
  - place: Theorem 3
    claim: Stable endemic states at Lambda_v = 30
    printed: 0
    in_words: true
    tolerance: 0.5
    computed: stable_endemic_states
    at: few mosquitoes
    why: Global stability would allow none. The model bifurcates backwards.

findings:
  - {place: Theorem 3, finding: R0 at Lambda_v = 30, computed: R0, at: few mosquitoes, why: "The theorem's condition holds there, which is why it is tested at that value."}

figures:
  - number: Table 3
    kind: elasticities
    parameters: [Lambda_h, Lambda_v, tau1, tau2, delta_u, delta_h, b1, b2, beta_vh, beta_hv, b3, zeta, rho, theta_u, theta_h, alpha, mu_h, mu_v]
    of: R0**2
    caption: Elasticities of R0² at Table 4's values.

paper: Ojo and Doungmo Goufo (2021)
summary: >
  The formula for R0 and the five theorems hold wherever we checked them, and the printed numbers are reproduced once
  two undefined terms are read as sums. The advice of 75% nets and spraying takes R0 below 1 at the values of Figures 2
  and 3, though not at those of Table 3. At the values of those figures the model bifurcates backwards, so an R0 below
  1 keeps malaria out but need not end it.
note: >
  The paper leaves epsilon(A1 + A2) and mu_m(A1 + A2) undefined, and both are read as sums. It prints no initial
  state, so Figures 4 to 6 start from one that we chose, and the levels of intervention are ours too.
start: {S_h: 900, E_h: 50, I_h: 50, M_m: 1500, S_m: 4000, E_m: 100, I_m: 100}
days: 365
sets:
  deadly: {b: 0, p: 0, q: 0, delta_h: 1000*delta_h}
  half: {b: 0.5, p: 0.5, q: 0.5, A1: 0.5, A2: 0.5, A3: 0.5, tau_max: tau_h/2}
  nets: {b: 1, A1: 1, p: 0, q: 0, delta_h: 1000*delta_h}
  spray: {b: 0, p: 1, A2: 1, q: 0, delta_h: 1000*delta_h}
  treatment: {b: 0, p: 0, q: 1, A3: 1, delta_h: 1000*delta_h}
  advice: {b: 0.75, p: 0.75, A1: 0.75, A2: 0.75, q: 0}
  deadly advice: {b: 0.75, p: 0.75, A1: 0.75, A2: 0.75, q: 0, delta_h: 1000*delta_h}
  none: {b: 0, p: 0, q: 0, A1: 0, A2: 0, A3: 0}
definitions:
  k1: mu_h + sigma_h
  k2: tau + delta_h + mu_h
  printed_S_m: phi*(pi_max - (pi_max - pi_min)*spray)/(mu_adult*(phi + mu_m + mu_max*spray))

claims:
  - {place: Theorem 1, claim: Failed checks that no state can become negative, printed: 0, in_words: true, tolerance: 0.5, computed: failed_checks_of_signs, why: No flow drains an empty state at any of 400 random states.}
  - {place: Theorem 2, claim: Failed checks that the populations are bounded, printed: 0, in_words: true, tolerance: 0.5, computed: failed_checks_of_totals, why: A very large number of people or of mosquitoes always shrinks. The printed bounds themselves were not checked.}
  - {place: Equation (8), claim: Adult mosquitoes without malaria, formula: printed_S_m, computed: free_S_m, why: It is the steady state of system (3).}
  - place: Equation (11)
    claim: R0 at Table 3
    formula: sqrt(beta_mh*beta_hm*sigma_m*(eta*k2 + sigma_h)*epsilon**2*printed_S_m/(k1*k2*pi_h/mu_h*(mu_adult + sigma_m)*mu_adult))
    computed: R0
    why: The formula agrees with the next-generation matrix.
  - {place: Theorem 3, claim: Growth rate at the disease-free state when R0 < 1, printed: "< 0", computed: growth_rate, at: nets, why: "The full Jacobian agrees, with full nets in Figure 3."}
  - {place: Theorem 3, claim: Growth rate at the disease-free state when R0 > 1, printed: "> 0", computed: growth_rate, why: The full Jacobian agrees at Table 3.}
  - {place: Theorem 4, claim: Endemic states when R0 > 1, printed: 1, in_words: true, tolerance: 0.5, computed: endemic_states, why: Continuation finds one at Table 3.}
  - {place: Theorem 5, claim: Endemic states between the critical R0 and 1, printed: 2, in_words: true, tolerance: 0.5, computed: endemic_states, at: nets, why: "Continuation finds two, with full nets in Figure 3. That is a backward bifurcation."}
  - {place: Figure 2, claim: R0 with delta_h × 1000, printed: 1.41, computed: R0, at: deadly, reading: "The two undefined terms are sums, and b = p = q = 0.", why: This is the reading that gives the paper's numbers.}
  - place: Table 4
    claim: Sensitivity index of {}
    each: {b: -0.38807, p: -0.61054, q: -0.06805}
    computed: 2*elasticity_{}
    at: half
    reading: The indices are of R0², with every intervention and awareness at 0.5 and tau_max = tau_h/2.
    why: The paper does not say at which values it took them.
  - {place: Figure 3a, claim: R0 with full nets, printed: "< 1", computed: R0, at: nets, reading: As for Figure 2., why: Nets alone take it below 1.}
  - {place: Figure 3b, claim: R0 with full spraying, printed: "< 1", computed: R0, at: spray, reading: As for Figure 2., why: Spraying alone takes it below 1.}
  - {place: Figure 3c, claim: R0 with full treatment, printed: "> 1", computed: R0, at: treatment, reading: As for Figure 2., why: Treatment alone hardly moves it.}
  - {place: Conclusion, claim: R0 with 75% nets and spraying at the values of Figures 2 and 3, printed: "< 1", computed: R0, at: deadly advice, reading: "As for Figure 2, with awareness at 75% too.", why: "These levels take R0 below 1, as the paper says."}
  - {place: Conclusion, claim: R0 with 75% nets and spraying and no treatment at Table 3, printed: "< 1", computed: R0, at: advice, why: "Figures 4 to 6 use the values of Table 3, and at those these levels would not eliminate malaria."}
  - {place: Table 3, claim: sigma_h lies in its range, printed: 0.067 to 0.2, computed: sigma_h, why: The baseline is a little below the range.}

findings:
  - place: Figure 3
    finding: Critical R0 with delta_h × 1000
    computed: critical_R0
    at: deadly
    why: The authors allow for a backward bifurcation, and at these values there is one. So R0 < 1 in Figure 3 need not end malaria.
  - {place: Conclusion, finding: Stable endemic states with 75% nets and spraying at the values of Figures 2 and 3, computed: stable_endemic_states, at: deadly advice, why: "R0 is below 1 there, but above the critical R0, so malaria that is already established can persist."}
  - place: Table 2
    finding: Elasticity of the share of people infected to beta_hm, less that to beta_mh
    computed: prevalence_elasticity_beta_hm - prevalence_elasticity_beta_mh
    why: The chance of infecting a person acts on people more directly. In the equations that is beta_hm, so Table 2 seems to swap the two descriptions.
  - {place: Equation (3), finding: Elasticity of R0 to the growth of awareness (a0), computed: elasticity_a0, why: The state A feeds nothing back. Awareness acts through the constants A1 to A3.}
  - place: Table 3
    finding: Highest per cent of people who can be infected
    computed: 100*highest_prevalence
    why: This is the limit of system (3) when infection is instant. Most measured prevalences lie above it and cannot be fitted.

figures:
  - {number: 2, kind: sweep, at: deadly, parameters: [b, p, q], caption: "R0 against nets (b), spraying (p) and treatment (q), each alone, with delta_h × 1000."}
  - {number: 3, kind: contours, at: deadly, groups: [[b, A1], [p, A2], [q, A3]], caption: "R0 over each intervention and awareness of it, with delta_h × 1000. The orange line is R0 = 1."}
  - number: 4
    kind: runs
    at: none
    groups: [[b, A1], [p, A2], [q, A3]]
    levels: &levels [0, 0.25, 0.5, 0.75, 1]
    show: &infected {Infected people: E_h + I_h, Infected mosquitoes: E_m + I_m}
    caption: Each intervention alone, with awareness of it at the same level.
  - {number: 5, kind: runs, at: none, groups: [[b, A1, p, A2], [b, A1, q, A3], [p, A2, q, A3]], levels: *levels, show: *infected, caption: Two interventions together.}
  - {number: 6, kind: runs, at: none, groups: [[b, A1, p, A2, q, A3]], levels: *levels, show: *infected, caption: All three together.}

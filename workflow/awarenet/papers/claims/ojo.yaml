paper: Ojo and Doungmo Goufo (2021)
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
  none: {b: 0, p: 0, q: 0, A1: 0, A2: 0, A3: 0}

claims:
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
  - {place: Conclusion, claim: R0 with 75% nets and spraying and no treatment at Table 3, printed: "< 1", computed: R0, at: advice, why: At Table 3's values these levels would not eliminate malaria.}
  - {place: Table 3, claim: sigma_h lies in its range, printed: 0.067 to 0.2, computed: sigma_h, why: The baseline is a little below the range.}

findings:
  - place: Figure 3
    finding: Critical R0 with delta_h × 1000
    computed: critical_R0
    at: deadly
    why: The authors allow for a backward bifurcation, and at these values there is one. So R0 < 1 in Figure 3 need not end malaria.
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

# Four cluster trials of PBO or chlorfenapyr nets against pyrethroid-only nets, up to month 24. The figures are at second
# hand, as Imperial College compiled them in IsaacStopard/RCT_prediction at a3cd85d and in EllieSherrardSmith's
# ibm_rct_prediction, Mosq-Net-Efficacy and Key-RCT-metrics-LLINEUP. `imperial` is the prevalence that they predicted;
# for the first two trials it is from the best of their six sets of parameters.
# `months` are those of the surveys of prevalence. `use` and `use_of_study_nets` list every survey of net use.
trials:
  - name: Protopopoff 2018
    country: Tanzania
    ages: 0.5 to 14
    test: rapid
    resistance: 0.83
    months: [4, 9, 16, 21]
    arms:
      pyrethroid:
        baseline: {prevalence: 0.68, use: 0.391}
        prevalence: [0.555, 0.553, 0.53, 0.68]
        imperial: [0.633, 0.4971, 0.7278, 0.6111]
        use: [0.699, 0.81, 0.662, 0.563]
      pbo:
        baseline: {prevalence: 0.61, use: 0.318}
        prevalence: [0.458, 0.311, 0.348, 0.459]
        imperial: [0.4644, 0.3217, 0.6193, 0.5173]
        use: [0.746, 0.769, 0.554, 0.443]
  - name: Staedke 2020
    country: Uganda
    ages: 2 to 10
    test: microscopy
    resistance: 0.52
    months: [6, 12, 18]
    arms:
      pyrethroid:
        baseline: {prevalence: 0.193, use: 0.537}
        prevalence: [0.145, 0.13, 0.14]
        imperial: [0.1431, 0.1189, 0.138]
        use: [0.863, 0.793, 0.718]
      pbo:
        baseline: {prevalence: 0.192, use: 0.538}
        prevalence: [0.107, 0.106, 0.118]
        imperial: [0.119, 0.0765, 0.0858]
        use: [0.845, 0.782, 0.743]
  - name: Mosha 2022
    country: Tanzania
    ages: 0.5 to 14
    test: rapid
    resistance: 0.67
    months: [12, 18, 24]
    arms:
      pyrethroid:
        baseline: {prevalence: 0.459, use: 0.596}
        prevalence: [0.312, 0.523, 0.458]
        imperial: [0.3886, 0.3846, 0.4556]
        use: [0.88, 0.854, 0.786, 0.826]
      pbo:
        baseline: {prevalence: 0.42, use: 0.617}
        prevalence: [0.192, 0.433, 0.407]
        imperial: [0.2943, 0.3091, 0.3883]
        use: [0.858, 0.868, 0.744, 0.765]
        use_of_study_nets: [0.737, 0.59, 0.407, 0.296]
      chlorfenapyr:
        baseline: {prevalence: 0.427, use: 0.593}
        prevalence: [0.156, 0.409, 0.256]
        imperial: [0.2661, 0.2791, 0.3643]
        use: [0.844, 0.849, 0.748, 0.77]
        use_of_study_nets: [0.684, 0.653, 0.515, 0.464]
  - name: Accrombessi 2023
    country: Benin
    ages: all
    test: rapid
    resistance: 0.95
    months: [6, 18]
    arms:
      pyrethroid:
        baseline: {prevalence: 0.465, use: 0.965}
        prevalence: [0.28, 0.387]
        imperial: [0.341, 0.4002]
        use: [0.888, 0.931, 0.906, 0.808]
      chlorfenapyr:
        baseline: {prevalence: 0.407, use: 0.949}
        prevalence: [0.157, 0.279]
        imperial: [0.1472, 0.1614]
        use: [0.873, 0.951, 0.9, 0.856]
        use_of_study_nets: [0.674, 0.825, 0.652, 0.685]

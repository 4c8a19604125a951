# How each work is cited in the text, and its entry in the list of references.
benjamini1995:
  - Benjamini and Hochberg
  - "Benjamini Y, Hochberg Y (1995). Controlling the false discovery rate: a practical and powerful approach to multiple testing. Journal of the Royal Statistical Society B 57:289–300."
christopher2025:
  - Christopher, Gayus and Bala
  - Christopher V, Gayus HB, Bala SI (2025). Modelling the impacts of bed-nets and awareness campaign on malaria transmission dynamics in Hong Local Government Area, Adamawa State Nigeria. doi:10.51244/IJRSI.2025.12030052
desrochers2014:
  - Desrochers and others
  - "Desrochers RE, Siekmans K, Berti PR, and others (2014). Effectiveness of post-campaign, door-to-door, hang-up, and communication interventions to increase long-lasting, insecticidal bed net utilization in Togo (2011–2012): a cluster randomized, control trial. Malaria Journal 13:260."
driessche2002:
  - van den Driessche and Watmough
  - van den Driessche P, Watmough J (2002). Reproduction numbers and sub-threshold endemic equilibria for compartmental models of disease transmission. Mathematical Biosciences 180:29–48.
griffin2010:
  - Griffin and others
  - "Griffin JT, and others (2010). Reducing Plasmodium falciparum malaria transmission in Africa: a model-based evaluation of intervention strategies. PLoS Medicine 7:e1000324."
griffin2014:
  - Griffin, Ferguson and Ghani
  - Griffin JT, Ferguson NM, Ghani AC (2014). Estimates of the changing age-burden of Plasmodium falciparum malaria disease in sub-Saharan Africa. Nature Communications 5:3136.
kilian2015:
  - Kilian and others
  - "Kilian A, Balayo C, Feldman M, and others (2015). The effect of single or repeated home visits on the hanging and use of insecticide-treated mosquito nets following a mass distribution campaign: a cluster randomized, controlled trial. PLoS One 10:e0119078."
korn1998:
  - Korn and Graubard
  - Korn EL, Graubard BI (1998). Confidence intervals for proportions with small expected number of positive counts estimated from survey data. Survey Methodology 24:193–201.
marino2008:
  - Marino and others
  - Marino S, Hogue IB, Ray CJ, Kirschner DE (2008). A methodology for performing global uncertainty and sensitivity analysis in systems biology. Journal of Theoretical Biology 254:178–196.
rao1984:
  - Rao and Scott
  - Rao JNK, Scott AJ (1984). On chi-squared tests for multiway contingency tables with cell proportions estimated from survey data. Annals of Statistics 12:46–60.
rao1988:
  - Rao and Wu
  - Rao JNK, Wu CFJ (1988). Resampling inference with complex survey data. Journal of the American Statistical Association 83:231–241.
saltelli2010:
  - Saltelli and others
  - Saltelli A, Annoni P, Azzini I, Campolongo F, Ratto M, Tarantola S (2010). Variance based sensitivity analysis of model output. Design and estimator for the total sensitivity index. Computer Physics Communications 181:259–270.
wang2008:
  - Wang and Zhao
  - Wang W, Zhao X-Q (2008). Threshold dynamics for compartmental epidemic models in periodic environments. Journal of Dynamics and Differential Equations 20:699–717.
zou2008:
  - Zou and Donner
  - "Zou GY, Donner A (2008). Construction of confidence limits about effect measures: a general approach. Statistics in Medicine 27:1693–1702."

# Writes two-rounds.json from the invented survey in two-rounds.csv. Run it in this folder.
library(survey)
rows <- read.csv("two-rounds.csv")
rows$b <- as.numeric(rows$net_use == "yes")
rows$knowledge <- ((rows$cause == "Mosquitoes") + (rows$biting == "At night")) / 2
rows$after <- rows$round == "after"
rows$sampling_stratum <- paste(rows$round, rows$stratum)
design <- svydesign(~cluster, strata = ~sampling_stratum, weights = ~weight, nest = TRUE, data = rows)

numbers <- function(values) paste0("[", paste(sprintf("%.12g", values), collapse = ", "), "]")
interaction_of <- function(outcome, intervention, df) {
  fit <- svyglm(as.formula(paste0(outcome, " ~ after * I(", intervention, ")")), design)
  numbers(c(coef(fit)[4], SE(fit)[4], confint(fit, ddf = df)[4, ]))
}
before <- subset(design, !after)
quartiles <- coef(svyquantile(~age, before, c(0.25, 0.5, 0.75), qrule = "hf2"))
entries <- c(
  # Each is the estimate, its standard error and its 95% CI. An arm has 12 clusters in each round.
  arm_b = interaction_of("b", "arm != 'none'", 22),
  arm_knowledge = interaction_of("knowledge", "arm != 'none'", 22),
  sex_b = interaction_of("b", "sex != 'male'", degf(design)),
  age_sd_and_quartiles = numbers(c(sqrt(coef(svyvar(~age, before))), quartiles))
)
writeLines(c("{", paste0(' "', names(entries), '": ', entries, collapse = ",\n"), "}"), "two-rounds.json")

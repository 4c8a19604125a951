# Common answers and headers in English, French and Portuguese, for use with any questionnaire. Add new synonyms here.

# Each choice lists its label first, and then its synonyms.
scales:
  agreement:
    choices:
      1: [Strongly disagree, SD, strongly disagreed, disagree strongly, totally disagree, completely disagree,
          strong disagree, pas du tout d'accord, fortement en désaccord, tout à fait en désaccord,
          totalement en désaccord, discordo totalmente, discordo fortemente, discordo completamente,
          discordo plenamente]
      2: [Disagree, D, disagreed, disagrees, I disagree, do not agree, don't agree, pas d'accord, en désaccord,
          désaccord, discordo, não concordo]
      3: [Neutral, N, U, undecided, neither, neither agree nor disagree, neither disagree nor agree,
          neither agree or disagree, indifferent, neutre, indécis, ni d'accord ni pas d'accord,
          ni d'accord ni en désaccord, ni en accord ni en désaccord, ni en désaccord ni d'accord, neutro, indeciso,
          indiferente, nem concordo nem discordo, não concordo nem discordo, nem discordo nem concordo]
      4: [Agree, A, agreed, agrees, I agree, d'accord, en accord, concordo, de acordo]
      5: [Strongly agree, SA, strongly agreed, agree strongly, totally agree, completely agree, strong agree,
          tout à fait d'accord, fortement d'accord, totalement d'accord, entièrement d'accord,
          concordo totalmente, concordo fortemente, concordo completamente, concordo plenamente]
    # These count only in a column without a plain "agree". A column that has both uses a longer scale.
    instead:
      2: [somewhat disagree, slightly disagree, tend to disagree, plutôt pas d'accord, plutôt en désaccord,
          discordo parcialmente, discordo em parte]
      4: [somewhat agree, slightly agree, tend to agree, plutôt d'accord, concordo parcialmente, concordo em parte]
    codes: {1: 1, 2: 2, 3: 3, 4: 4, 5: 5}
  yes_no:
    choices:
      yes: [Yes, y, true, oui, vrai, sim, verdadeiro, yes I do, yes I did, yes I have]
      no: [No, n, false, non, faux, não, falso, no I don't, no I do not, no I didn't, no I did not, "no, don't know"]
    codes: {1: yes, 0: no}
  frequency:
    choices:
      always: [Always, every night, each night, nightly, every day, daily, all the time, yes, y, true, toujours,
               chaque nuit, toutes les nuits, tous les soirs, oui, vrai, sempre, todas as noites, sim, verdadeiro]
      sometimes: [Sometimes, some nights, occasionally, at times, parfois, quelquefois, de temps en temps,
                  certaines nuits, às vezes, por vezes, algumas vezes, de vez em quando, algumas noites]
      never: [Never, not at all, no, n, false, jamais, non, faux, nunca, não, falso]
    codes: {1: always, 0: never}
  recency:
    choices:
      over_a_year: [More than a year ago, more than a year, more than one year, more than one year ago,
                    more than 1 year, more than 1 year ago, more than 1 yr, over a year ago, over one year,
                    over 1 year, over 1 year ago, over one year ago, more than 12 months, more than 12 months ago,
                    il y a plus d'un an, plus d'un an, plus d'une année, il y a plus d'une année, plus de 1 an,
                    há mais de um ano, mais de um ano, há mais de 1 ano, mais de 1 ano, mais de um ano atrás]
      under_a_year: [Less than a year ago, less than a year, less than one year, less than one year ago,
                     less than 1 year, less than 1 year ago, less than 1 yr, under a year ago, under one year,
                     under 1 year, under 1 year ago, under one year ago, less than 12 months,
                     less than 12 months ago, within the last year, within the past year, il y a moins d'un an,
                     moins d'un an, moins d'une année, il y a moins d'une année, moins de 1 an, há menos de um ano,
                     menos de um ano, há menos de 1 ano, menos de 1 ano, menos de um ano atrás]
  reason:
    choices:
      no_belief: [I doubt that it prevents malaria, I do not think it will prevent malaria,
                  I don't think it will prevent malaria, does not prevent malaria,
                  je ne pense pas qu'elle prévienne le paludisme, não acho que previna a malária]
      not_distributed: [Nobody is handing nets out, It is not distributed by Government/other organizations,
                        non distribuée, pas distribuée, não distribuído, não distribuída, não é distribuída]
      other: [Another reason, Other reasons, other reason, others, other (specify), other (please specify), autre,
              autres, autre raison, autres raisons, outro, outra, outros, outras, outro motivo, outros motivos,
              outra razão, outras razões]
    # Reasons are sentences whose translations vary, so a negation together with one of these stems also matches.
    negated:
      no_belief: [preven, previen, previn, protect, proteg, empech, belie, crois, acredit]
      not_distributed: [distribu]
  test:
    choices:
      positive: [Positive, pos, +, "++", "+++", "++++", reactive, detected, yes, true, positif, positivo, positiva, oui, sim,
                 non-falciparum, non-Pf, não falciparum]
      negative: [Negative, neg, -ve, non reactive, not reactive, not detected, no, false, négatif, negativo, negativa, non, não]
    codes: {1: positive, 0: negative}
    # A result is often written as the species. These mean positive, unless a word beside them says negative.
    implied:
      positive: [pf, pv, pm, po, pk, pan, pvom, falciparum, vivax, malariae, ovale, knowlesi, mixed, mix, mixte, mista]
    filler: [p, plasmodium, malaria, rdt, test, result, for, and, or, only, infection, species, other, line, et, e]
    # A dash usually means a blank. In a column that also has "+", it means negative.
    opposites: {"+": {"-": negative, "–": negative, "—": negative}}

no_answer:
  blank: [NA, "#N/A", not applicable, nan, "null", "#NULL!", ., "-", "--", "–", "—", skipped, blank, missing,
          not tested, not done, sans objet, non applicable, não se aplica, não aplicável]
  dont_know: [don't know, do not know, I don't know, I do not know, DK, DNK, NK, unknown, not known, not sure,
              unsure, no idea, unknown/did not answer,
              no opinion, can't say, cannot say, can't remember, don't remember, ne sait pas, ne sais pas,
              je ne sais pas, NSP, sans opinion, sans avis, não sei, não sabe, sem opinião]
  refused: [refused, refuse, refusal, refused to answer, declined, declined to answer, prefer not to say,
            prefer not to answer, no answer, no response, not answered, did not answer,
            don't know/refused, DK/refused, invalid,
            indeterminate, inconclusive, refus, refusé, refuse de répondre, sans réponse, pas de réponse, recusou,
            recusa, recusou-se, não respondeu, sem resposta, prefiro não responder, prefiro não dizer]
  codes: [77, 88, 97, 98, 99, 777, 888, 997, 998, 999, 9999, -7, -8, -9, -66, -77, -88, -97, -98, -99, -777, -888,
          -997, -998, -999, -9999]

# An answer that starts with one of these words is a catch-all for anything that the list of choices lacks.
other: [other, others, another, autre, autres, outro, outra, outros, outras]
none: [none, nothing, aucun, aucune, rien, nenhum, nenhuma, nada]
# A select-all question's column for one choice may hold these values, as well as yes and no.
ticked: [1, x, ✓, ✔, √, checked, selected, mentioned, ticked, coché]
unticked: [0, unchecked, not selected, not mentioned, not ticked, non coché]

# Attributes describe a respondent. Each lists the headers that its column may have, with the most likely first.
attributes:
  id: [id, respondent_id, record_id, participant_id, response_id, questionnaire_id, questionnaire_no, respondent_no,
       serial_number, serial_no, serial, s/n, s/no, identifiant, "no", n°]
  site: [site, survey_site, village, village_name, community, locality, settlement, town, localité, aldeia,
         localidade, comunidade]
  zone: [zone, zona]
  region: []  # It is read only if the user names its column.
  household: [household_id, hhid, hh_id, household_no, household_number, hh_no, household, id_ménage, ménage, agregado]
  sex: [sex, gender, sexe, genre, sexo, género, what is your sex, what is your gender]
  age: [age, age_years, age_in_years, age_group, age_band, idade, how old are you, what is your age]
  date: [date, interview_date, date_of_interview, survey_date, today, data]
  enumerator: [enumerator, enumerator_id, enumerator_name, interviewer, interviewer_id, interviewer_name,
               enquêteur, entrevistador, inquiridor]
  start: [start, start_time, start_date]
  end: [end, end_time, end_date, completion_time]
  duration: [duration (in seconds), duration_seconds]
# Design variables are read only if the user names their columns, because a column called weight may hold kilograms.
design:
  # These are the weights of DHS and MICS files. A person's comes before a household's, as a file may have both.
  weight: [v005, mv005, wmweight, mnweight, chweight, fsweight, hv005, hhweight]
  stratum: [stratum, strata, strate, estrato, hv022, sample_strata_for_sampling_errors]
  cluster: [cluster, cluster_id, psu, primary_sampling_unit, enumeration_area, grappe, hv021]
# Any other sampling weight is recognised by these words.
weight_words:
  # A name is made of one word for `weight` and some `qualifiers`, as in samp_wt and pweight.
  weight: [weight, weights, weighting, wt, wts, wgt, wgts, wght, poids, pond, peso, pesos]
  qualifiers: [sample, sampling, samp, smp, survey, svy, design, base, final, fin, analysis, national, total, overall,
               norm, normalised, normalized, std, rel, relative, adj, adjusted, trimmed, scaled, raked, raking, calib,
               calibrated, post, ps, strat, stratum, cluster, psu, prob, probability, inverse, ip, pop, population,
               hh, hhld, household, ind, indiv, individual, person, pers, per, wm, mn, p, s, f, a, i, var, factor,
               de, du, ménage, men, individu, échantillon, ech, amostra]
  # A header or a variable label may hold one of these anywhere.
  phrases: [sample weight, sampling weight, survey weight, design weight, probability weight, household weight,
            stratification weight, analysis weight, expansion weight, weighting factor, weighting variable,
            expansion factor, raising factor, pondération, ponderação, ponderación, ponderador, poids de sondage,
            poids d'échantillonnage, poids de l'échantillon, peso amostral, peso da amostra, peso muestral,
            factor de expansão, fator de expansão, factor de expansión]
  # A weight is not a sampling weight if a word beside it begins like one of these.
  of_a_body: [kilo, gram, lb, pound, body, birth, born, baby, infant, height, underweight, overweight, loss, gain,
              percentile, z score, naissance, corpor, nasc]
  # In a table that has one of these, a column that is just called weight is taken for a body's.
  body_measures: [height, bmi, muac, imc, altura]
# `rounds` are headers of a column that tells apart repeated interviews of the same people.
# `places` are headers of areas, in each of which the numbering of clusters may restart.
rounds: [round, survey_round, wave, visit, visit_number, timepoint, phase, event, follow_up, tour, vague, ronda]
places: [district, lga, ward, region, state, province, county, commune, département, distrito]
# In a DHS recode, these columns name the survey: its country and phase, and the year of the interview.
survey_names: [hv000, v000, hv007, v007]
# A question on net use that contains one of these phrases is asked of everyone, because a net can be borrowed.
last_night: [last night, previous night, past night, night before, yesterday, nuit dernière, dernière nuit,
             nuit passée, nuit précédente, hier, noite passada, última noite, noite anterior, ontem, anoche]
sexes:
  female: [f, woman, women, femme, féminin, feminino, mulher]
  male: [m, man, men, homme, masculin, masculino, homem]

# The questionnaire of Christopher, Gayus and Bala (2025), Tables 1 and 2, in this project's words.
# Header matching, answer reading, the pandera schema, the XLSForm and the report all follow this file.

# Each choice lists what may stand for it. The first entry is its label.
scales:
  likert:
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
    # Beside a plain "agree" these mark a longer scale, so they count only in its absence.
    instead:
      2: [somewhat disagree, slightly disagree, tend to disagree, plutôt pas d'accord, plutôt en désaccord,
          discordo parcialmente, discordo em parte]
      4: [somewhat agree, slightly agree, tend to agree, plutôt d'accord, concordo parcialmente, concordo em parte]
    codes: {1: 1, 2: 2, 3: 3, 4: 4, 5: 5}
  yes_no:
    choices:
      yes: [Yes, y, true, oui, vrai, sim, verdadeiro, yes I do, yes I did, yes I have]
      no: [No, n, false, non, faux, não, falso, no I don't, no I do not, no I didn't, no I did not]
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
    # Reasons are sentences and translations vary, so each is also known by a negation with these stems.
    negated:
      no_belief: [preven, previen, previn, protect, proteg, empech, belie, crois, acredit]
      not_distributed: [distribu]
  test:
    choices:
      positive: [Positive, pos, +, yes, true, positif, positivo, positiva, oui, sim]
      negative: [Negative, neg, -ve, no, false, négatif, negativo, negativa, non, não]
    codes: {1: positive, 0: negative}

no_answer:
  blank: [NA, "#N/A", not applicable, nan, "null", "#NULL!", ., "-", "--", "–", "—", skipped, blank, missing,
          not tested, not done, sans objet, non applicable, não se aplica, não aplicável]
  declined: [don't know, do not know, I don't know, I do not know, DK, DNK, unknown, not sure, unsure, no idea,
             no opinion, can't say, cannot say, can't remember, don't remember, refused, refuse, refusal,
             refused to answer, declined, declined to answer, prefer not to say, prefer not to answer, no answer,
             no response, not answered, don't know/refused, DK/refused, invalid, indeterminate, inconclusive,
             ne sait pas, ne sais pas, je ne sais pas, NSP, refus, refusé, refuse de répondre, sans réponse,
             pas de réponse, sans opinion, sans avis, não sei, não sabe, recusou, recusa, recusou-se,
             não respondeu, sem resposta, prefiro não responder, prefiro não dizer, sem opinião]
  codes: [77, 88, 97, 98, 99, 777, 888, 997, 998, 999, 9999, -7, -8, -9, -66, -77, -88, -97, -98, -99, -777, -888,
          -997, -998, -999, -9999]

# `printed` is the paper's wording, kept so that headers which use it are recognised.
# `stems` are word beginnings, of which one must appear where a numbered header has wording of its own.
questions:
  q1:
    wording: People catch malaria from mosquito bites.
    printed: Malaria is transmitted to human through mosquitoes bite.
    subscale: knowledge
    stems: [bite, transmi, piqur, picad]
  q2:
    wording: Mosquitoes often breed in standing water.
    printed: Stagnant water are common breeding sites of mosquito.
    subscale: knowledge
    stems: [stagna, breed, standing, parada, estagna]
  q3:
    wording: A headache can be a sign of malaria.
    printed: Headache are some symptoms of malaria.
    subscale: knowledge
    stems: [headache, sympt, tete, cabeca, sintom]
  q4:
    wording: Enough is done to tell people why treated nets matter.
    printed: There is adequate level of awareness and sensitization on the importance of ITN use.
    subscale: outreach
    stems: [aware, sensi, conscien, importan]
  q5:
    wording: Enough is done to tell people how to prevent malaria.
    printed: There is adequate level of awareness and sensitization on malaria prevention.
    subscale: outreach
    stems: [aware, sensi, conscien, preven]
  q6:
    wording: Less contact with mosquitoes means less malaria.
    printed: Reducing human-mosquito contact reduces malaria infection.
    subscale: knowledge
    stems: [contact, contato]
  q7:
    wording: A treated net keeps mosquitoes away from people.
    printed: Use of ITN reduces contacts between human and mosquito.
    subscale: knowledge
    stems: [contact, contato, reduc, redui, reduz]
  q8:
    wording: A treated net has to be replaced in time.
    printed: ITN need to be replaced after sometime.
    subscale: knowledge
    stems: [replac, remplac, substitu, troca]
  q9:
    wording: Treated nets are safe for anyone to sleep under.
    printed: I believe ITNs are safe to use for everyone.
    subscale: attitude
    stems: [safe, sure, danger, segur]
  q10:
    wording: Government and health workers do a good job of promoting treated nets here.
    printed: The government and healthcare providers promote ITNs effectively in my area.
    subscale: outreach
    stems: [govern, gouvern, promo]
  q11:
    wording: I trust what health authorities say about preventing malaria.
    printed: I trust information about malaria prevention provided by health authorities.
    subscale: attitude
    stems: [trust, confi]
  q12:
    wording: An untreated net prevents malaria as well as a treated one.
    printed: Mosquito nets that are not treated with insecticide are equally effective as ITNs in preventing malaria.
    subscale: knowledge
    agreeing_is_wrong: true
    stems: [untreat, equal, aussi, tao, igual]
  q13:
    wording: Treated nets work better than coils or sprays.
    printed: ITNs are more effective than using mosquito coils or sprays.
    subscale: attitude
    stems: [coil, spray, serpentin, spira, espira]
  q14:
    wording: Malaria is a serious health problem where I live.
    printed: Malaria transmission is a significant health issue in my community.
    subscale: attitude
    stems: [problem, issue, communau, communit, comunidad]
  q15:
    wording: I would advise friends and family to use treated nets.
    printed: I would recommend the use of ITNs to friends and family.
    subscale: attitude
    stems: [recom, advis]
  q16:
    wording: People here need to hear more about treated nets and preventing malaria.
    printed: I believe more awareness about ITNs and malaria prevention is needed in my area.
    subscale: attitude
    stems: [aware, sensi, conscien, need]
  has_net:
    scale: yes_no
    wording: Do you own an insecticide-treated net today?
    printed: Do you have ITN now?
    also: [Does your household own a net?, Do you have a net?, Do you own a net?, Do you currently have a net?, Avez-vous une moustiquaire?,
           Avez-vous actuellement une moustiquaire?, Possédez-vous une moustiquaire?, Tem rede mosquiteira?,
           Você tem um mosquiteiro?]
    names: [has_itn, have_net, have_itn, owns_net, own_net, owns_itn, own_itn, net_ownership, itn_ownership,
            has_bednet]
    stems: [net, owner]
  net_use:
    scale: frequency
    wording: How often do you sleep under it?
    printed: If answer to 17 is yes, how often do you use it?
    also: [How often do you use it?, "If yes, how often do you use it?", How often do you use the net?,
           How often do you sleep under a net?, Did you sleep under a net last night?, Slept under a net last night,
           À quelle fréquence l'utilisez-vous?, Com que frequência usa?]
    names: [itn_use, net_usage, itn_usage, uses_net, use_net, bednet_use, slept_under_net]
    stems: [often, frequen, use, usage, usa, utili, sleep, slept, dorm]
    skip_if: {has_net: [no]}
  started:
    scale: recency
    wording: Within the past two years, when did you begin using it?
    printed: When did you start using it in the last two years?
    also: [When did you start using it?, When did you start using the net?,
           Quand avez-vous commencé à l'utiliser?, Quando começou a usar?]
    names: [started_using, use_started, when_started]
    stems: [start, began, begin, when, commenc, comec]
    skip_if: {has_net: [no], net_use: [never]}
  had_net:
    scale: yes_no
    wording: Have you had a treated net at any time in the past two years?
    printed: Did you have in the last two years?
    also: [Did you have a net in the last two years?, Did you have one in the last two years?,
           En aviez-vous une au cours des deux dernières années?, Teve nos últimos dois anos?]
    names: [had_itn, had_bednet]
    stems: [net]
  stop_reason:
    scale: reason
    wording: What made you stop using it?
    printed: Why did you stop using it?
    also: [Why did you stop using the net?, Pourquoi avez-vous cessé de l'utiliser?, Por que deixou de usar?]
    names: [reason_stopped, why_stopped, reason_for_stopping]
    stems: [stop, reason, why, pourquoi, cesse, arret, deix, parou]
    skip_if: {had_net: [no], net_use: [always, sometimes]}
  test_result:
    scale: test
    optional: true
    wording: Malaria test result
    names: [rdt_result, malaria_rdt_result]

# Other fields, by the headers that stand for them, the likeliest first.
details:
  id: [id, respondent_id, record_id, participant_id, response_id, questionnaire_id, questionnaire_no, respondent_no,
       serial_number, serial_no, serial, s/n, s/no, identifiant, "no", n°]
  site: [site, survey_site, village, village_name, community, locality, settlement, town, localité, aldeia,
         localidade, comunidade]
  zone: [zone, zona]
  sex: [sex, gender, sexe, genre, sexo, género, what is your sex, what is your gender]
  age: [age, age_years, age_in_years, age_group, age_band, idade, how old are you, what is your age]
  date: [date, interview_date, date_of_interview, survey_date, today, data]
  enumerator: [enumerator, enumerator_id, enumerator_name, interviewer, interviewer_id, interviewer_name,
               enquêteur, entrevistador, inquiridor]
  start: [start, start_time, start_date]
  end: [end, end_time, end_date, completion_time]
  duration: [duration (in seconds), duration_seconds]
# These count only when survey.yaml names them: a column called weight may hold kilograms.
design:
  weight: [weight, weights, wt, sampling_weight, sample_weight, survey_weight, poids, peso, hv005]
  stratum: [stratum, strata, strate, estrato, hv022]
  cluster: [cluster, cluster_id, psu, enumeration_area, grappe, hv021]
sexes:
  female: [f, woman, women, femme, féminin, feminino, mulher]
  male: [m, man, men, homme, masculin, masculino, homem]

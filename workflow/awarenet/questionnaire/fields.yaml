# The built-in fields, which are the questions that the estimators know by name. To use one, a questionnaire lists it
# without a `kind`. A field has the same keys as any question, and these too:
#
# label       What a report calls it if the survey's own wording is not known. `wording` is what our forms ask.
# scale       The name of its answer scale in vocabulary.yaml.
# names       Other headers that its column may have.
# plain_name  Its name is an everyday word. A shipped questionnaire therefore reads it only if the settings name its
#             column, or if the table is one of households or members.
# of_list     It is asked in a list of members or of nets. The forms that awarenet writes have no such list.
#
# The first entry under `also` is the wording of Christopher, Gayus and Bala (2025).
has_net:
  label: Has a net
  scale: yes_no
  wording: Do you own an insecticide-treated net today?
  also: ["Do you have ITN now?", "Does your household own a net?", "Do you have a net?", "Do you own a net?",
         "Do you currently have a net?", "Avez-vous une moustiquaire?", "Avez-vous actuellement une moustiquaire?",
         "Possédez-vous une moustiquaire?", "Tem rede mosquiteira?", "Você tem um mosquiteiro?"]
  names: [has_itn, have_net, have_itn, owns_net, own_net, owns_itn, own_itn, net_ownership, itn_ownership, has_bednet]
  subject: [net, owner]
net_use:
  label: Use of a net
  scale: frequency
  wording: How often do you sleep under it?
  also: ["If answer to 17 is yes, how often do you use it?", "How often do you use it?",
         "If yes, how often do you use it?", "How often do you use the net?", "How often do you sleep under a net?",
         "Did you sleep under a net last night?", Slept under a net last night, "À quelle fréquence l'utilisez-vous?",
         "Com que frequência usa?"]
  names: [itn_use, net_usage, itn_usage, uses_net, use_net, bednet_use, slept_under_net]
  subject: [often, frequen, use, usage, usa, utili, sleep, slept, dorm]
  skip_if: {has_net: [no]}
started:
  label: When use of a net began
  scale: recency
  wording: Within the past two years, when did you begin using it?
  also: ["When did you start using it in the last two years?", "When did you start using it?",
         "When did you start using the net?", "Quand avez-vous commencé à l'utiliser?", "Quando começou a usar?"]
  names: [started_using, use_started, when_started]
  subject: [start, began, begin, when, commenc, comec]
  skip_if: {has_net: [no], net_use: [never]}
had_net:
  label: Had a net before
  scale: yes_no
  wording: Have you had a treated net at any time in the past two years?
  also: ["Did you have in the last two years?", "Did you have a net in the last two years?",
         "Did you have one in the last two years?", "En aviez-vous une au cours des deux dernières années?",
         "Teve nos últimos dois anos?"]
  names: [had_itn, had_bednet]
  subject: [net]
stop_reason:
  label: Reason for stopping
  scale: reason
  kind: several
  unlisted: other
  wording: What made you stop using it?
  also: ["Why did you stop using it?", "Why did you stop using the net?", "Pourquoi avez-vous cessé de l'utiliser?",
         "Por que deixou de usar?"]
  names: [reason_stopped, why_stopped, reason_for_stopping]
  subject: [stop, reason, why, pourquoi, cesse, arret, deix, parou]
  skip_if: {had_net: [no], net_use: [always, sometimes]}
test_result:
  label: Malaria test result
  scale: test
  optional: true
  wording: Malaria test result
  names: [rdt_result, malaria_rdt_result]
slide_result:
  label: Malaria by microscopy
  scale: test
  optional: true
  plain_name: true
  of_list: true
  wording: Malaria by microscopy
members:
  label: People in the household
  kind: number
  range: [0, 90]
  plain_name: true
  wording: How many people stayed in this household last night?
nets:
  label: Nets in the household
  kind: number
  range: [0, 60]
  plain_name: true
  wording: How many treated nets does this household have?
sleepers:
  label: People in the household who slept under a net
  kind: number
  range: [0, 90]
  plain_name: true
  wording: How many of the people who stayed slept under a treated net?
child_age:
  label: Age of the tested child, in years
  kind: number
  range: [0, 4]
  plain_name: true
  optional: true
  wording: Age in whole years of one child under five who is tested for malaria
  hint: Test only with a parent's consent, and refer a child who is positive. Leave this empty if no child is tested.
stayed:
  label: Stayed last night
  scale: yes_no
  plain_name: true
  of_list: true
  optional: true
  wording: Did this person stay here last night?
pregnant:
  label: Pregnant
  scale: yes_no
  plain_name: true
  of_list: true
  optional: true
  wording: Is this person pregnant?
net_treated:
  label: The net is treated
  scale: yes_no
  plain_name: true
  of_list: true
  optional: true
  wording: Is this net treated with insecticide?
net_slept_under:
  label: Someone slept under the net
  scale: yes_no
  plain_name: true
  of_list: true
  optional: true
  wording: Did anyone sleep under this net last night?
unused_reason:  # It has no scale. Its answers are those that the questionnaire lists, or else those in the files.
  label: Reason why the net was not used
  plain_name: true
  of_list: true
  optional: true
  wording: Why was this net not used last night?

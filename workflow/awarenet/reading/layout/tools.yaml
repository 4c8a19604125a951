# How to recognise and read the export of each data-collection tool. The first entry that fits a table is used.
# In a header or a value, * is a wildcard and | separates alternatives.
#
# marks           Headers that must all be present.
# keys            Headers of identifiers that are unique to a submission, with the most stable first.
# fields          Headers of other fields that the tool fills in.
# bookkeeping     Headers of the tool's remaining columns, which a draft questionnaire leaves out. Such a column is
#                 never read as a question that another column holds.
# set_aside       Rows to set aside, written as header: {value: reason}.
# second_row      If the row under the headers holds one of these cells, it is a header row too.
# spans           A header also covers the blank headers to its right.
# ticks_everyone  An unanswered select-all question is written as if every box were left unticked.
# parent_keys     The table is a repeat group. Each entry maps a key's header in this table to its header in the parent
#                 table, with the most reliable key first.
# not_answers     The table holds something other than answers, which this text names.
ODK repeat table:
  marks: [PARENT_KEY]
  parent_keys: {PARENT_KEY: KEY}
  keys: [KEY]
  bookkeeping: [KEY, SET-OF-*]
KoboToolbox repeat table:
  marks: [_parent_index|_submission__id]
  # In a nested repeat group, _parent_index refers to a member and not to a household, so it comes second.
  parent_keys: {_submission__id: _id, _parent_index: _index}
  bookkeeping: ["_[!0-9]*"]
ODK audit log:
  marks: [event, node]
  not_answers: an audit log
ODK OData repeat table:
  marks: [__Submissions-id|__Submissions.id]
  parent_keys: {__Submissions-id|__Submissions.id: __id}
  keys: [__id]
  bookkeeping: [__id]
KoboToolbox:  # R writes X before a name that starts with _, and SPSS writes @.
  marks: [_uuid|X_uuid|@_uuid|meta/rootUuid, _submission_time|_id|X_id|@_id]
  keys: [meta/rootUuid, _id|X_id|@_id]
  fields: {date: _submission_time}
  bookkeeping: ["_[!0-9]*", "X_[!0-9]*", "@_[!0-9]*"]  # A name such as _17_Do_you is that of a numbered question.
  set_aside:
    "*validation_status|*validation_status[./_]uid|*validation_status[./_]label":
      "Not Approved|*not_approved*|Non approuvé*|Não aprovad*|No aprobad*": rejected in review
ODK Central:  # This covers both a CSV download and an export through OData.
  marks: [KEY|__id|instance_id, "ReviewState|review_state|*system[-./_]review*State"]
  keys: [KEY|__id|instance_id]
  fields:
    edits: Edits|*system[-./_]edits
    date: SubmissionDate|*system[-./_]submission*Date
    enumerator: SubmitterName|*system[-./_]submitter*Name
  bookkeeping: [SubmitterID, Attachments*, DeviceID, FormVersion, "__system*", "system_*"]
  set_aside:
    ReviewState|review_state|*system[-./_]review*State: {rejected: rejected in review}
    Status|*system[-./_]status: {not decrypted|notDecrypted|missing encrypted*|missingEncrypted*: not decrypted}
    DeletedAt|*system[-./_]deleted*At: {"*[0-9]*": deleted}
SurveyCTO:
  marks: [KEY, formdef_version|review_status]
  keys: [KEY]
  fields: {date: SubmissionDate, duration: duration}
  bookkeeping: [formdef_version, review_*, caseid, starttime, endtime, devicephonenum, device_info]
  set_aside:
    review_status: {REJECTED: rejected in review}
Qualtrics:
  marks: [ResponseId|Response ID, ResponseId|Response Type]
  keys: [ResponseId|Response ID]
  fields: {date: RecordedDate|Recorded Date}
  bookkeeping: [StartDate, EndDate, IPAddress, Progress, Duration*, Finished, Recipient*, External*, Location*,
                UserLanguage, ResponseSet, "Q_[!0-9]*", "*_TEXT", "*_DO", "*_DO_*", "*_First Click", "*_Last Click",
                "*_Page Submit", "*_Click Count"]
  second_row: [Response ID, ResponseID]
  set_aside:
    Status|Response Type:  # A code is a sum of 1 preview, 2 test, 4 imported, 8 spam, 16 offline and 32 employee.
      "*Spam*|*indésirable*|*pourriel*|8|9|12|24|40": marked as spam
      "*Preview*|*Aperçu*|*visualiza*|*Vista previa*|*Vorschau*|1|17|33": a preview
      Survey Test|Test d*|Teste d*|Prueba d*|2: a test
    DistributionChannel|Distribution Channel: {preview: a preview, test: a test}
SurveyMonkey:
  marks: [Respondent ID|respondent_id|RespondentID, Response|Open-Ended Response|Collector ID|collector_id|CollectorID]
  keys: [Respondent ID|respondent_id|RespondentID]
  bookkeeping: [Collector*ID, Start*Date, End*Date, date_created, date_modified, IP*Address, Email*Address, First*Name,
                Last*Name, Custom Data*, custom_*]
  second_row: [Response, Open-Ended Response]
  spans: true
Microsoft Forms:
  marks: [ID|Id, Start time|Heure de début|Hora de início, Completion time|Heure de fin|Hora de conclusão]
  fields: {date: Completion time}
  bookkeeping: [Last modified time, Total points, Quiz feedback, Points - *, Feedback - *, Language, Total des points,
                Commentaires sur le questionnaire, Heure de la dernière modification, Commentaires - *, Pontos - *,
                Comentários - *]
REDCap:
  marks: ["*_complete|Complete?|redcap_*"]
  fields:
    id: "*"
    event: redcap_event_name|Event Name
    instrument: redcap_repeat_instrument|Repeat Instrument
    instance: redcap_repeat_instance|Repeat Instance
  bookkeeping: [redcap_*, "*_timestamp", Data Access Group, Survey Identifier, Survey Timestamp]
  ticks_everyone: true
Google Forms:
  marks: [Timestamp|Horodateur|Carimbo de data/hora|Marca temporal]
  fields: {stamp: Timestamp|Horodateur|Carimbo de data/hora|Marca temporal}
  bookkeeping: [Score, Total score, Username, "* [[]Score]", "* [[]Feedback]", "* [[]Commentaires]", "* [[]Pontuação]",
                "* [[]Puntuación]", "* [[]Comentarios]"]
Online quiz:  # This is a quiz of Microsoft Forms or Google Forms, from which the columns of times were removed.
  marks: ["Points - *|* [[]Score]", "Feedback - *|* [[]Feedback]"]
  bookkeeping: [Total points, Total score, Quiz feedback, Points - *, Feedback - *, "* [[]Score]", "* [[]Feedback]"]

# What is special to each data-collection tool. The first description that fits a table is used.
#
# marks        headers that must all be present; * is a wildcard and | offers alternatives
# keys         headers of an identifier that no other submission shares, the most lasting first
# fields       headers of other fields that the tool fills in
# bookkeeping  headers of its other columns, which a draft leaves out
# set_aside    header: {value: reason}
# second_row   the row under the headers is part of them, if it holds one of these cells
# spans        a header also covers the blank headers to its right
# ticks_everyone  a select-all question that nobody answered is written as if each box were left unticked
# not_answers  the table is something else that the tool exports
ODK repeat table:
  marks: [PARENT_KEY]
  not_answers: a repeat group, whose rows are not respondents
KoboToolbox repeat table:
  marks: [_parent_index]
  not_answers: a repeat group, whose rows are not respondents
ODK audit log:
  marks: [event, node]
  not_answers: an audit log
KoboToolbox:
  marks: [_uuid|meta/rootUuid, _submission_time|_id]
  keys: [meta/rootUuid, _id]
  fields: {date: _submission_time}
  bookkeeping: ["_*"]
  set_aside:
    _validation_status: {Not Approved: rejected in review, validation_status_not_approved: rejected in review,
                         Non approuvé|Não aprovado: rejected in review}
ODK Central:
  marks: [KEY, ReviewState]
  keys: [KEY]
  fields: {edits: Edits, date: SubmissionDate, enumerator: SubmitterName}
  bookkeeping: [SubmitterID, Attachments*, DeviceID, FormVersion]
  set_aside:
    ReviewState: {rejected: rejected in review}
    Status: {not decrypted: not decrypted}
SurveyCTO:
  marks: [KEY, formdef_version]
  keys: [KEY]
  fields: {date: SubmissionDate, duration: duration}
  bookkeeping: [formdef_version, review_*, caseid, starttime, endtime, devicephonenum, device_info]
  set_aside:
    review_status: {REJECTED: rejected in review}
Qualtrics:
  marks: [ResponseId|ResponseID]
  keys: [ResponseId|ResponseID]
  fields: {date: RecordedDate}
  bookkeeping: [StartDate, EndDate, IPAddress, Progress, Duration*, Finished, Recipient*, External*, Location*,
                UserLanguage, ResponseSet, Q_*, "*_TEXT", "*_DO", "*_DO_*", "*_First Click", "*_Last Click",
                "*_Page Submit", "*_Click Count"]
  second_row: [Response ID]
  set_aside:
    Status: {Survey Preview|1: a preview, Survey Test|2: a test, Spam|8: marked as spam}
    DistributionChannel: {preview: a preview, test: a test}
SurveyMonkey:
  marks: [Respondent ID, Response|Open-Ended Response|Collector ID]
  keys: [Respondent ID]
  bookkeeping: [Collector ID, Start Date, End Date, IP Address, Email Address, First Name, Last Name, Custom Data*]
  second_row: [Response, Open-Ended Response]
  spans: true
Microsoft Forms:
  marks: [ID|Id, Start time|Heure de début|Hora de início, Completion time|Heure de fin|Hora de conclusão]
  fields: {date: Completion time}
  bookkeeping: [Last modified time, Total points, Quiz feedback, Points - *, Feedback - *, Language]
REDCap:
  marks: ["*_complete|Complete?"]
  bookkeeping: [redcap_*, "*_timestamp", Repeat Instance, Data Access Group, Survey Identifier, Survey Timestamp]
  ticks_everyone: true
  fields: {id: "*", event: redcap_event_name|Event Name}
  set_aside:
    redcap_repeat_instrument|Repeat Instrument: {"*": a repeating instrument that belongs to another row}
Google Forms:
  marks: [Timestamp|Horodateur|Carimbo de data/hora|Marca temporal]
  fields: {stamp: Timestamp|Horodateur|Carimbo de data/hora|Marca temporal}
  bookkeeping: [Score, Total score, Username, "* [[]Score]", "* [[]Feedback]"]

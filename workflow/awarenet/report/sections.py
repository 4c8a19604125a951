"""The sections of a survey's report, in the order of the page.

This one list drives the HTML page, the Word file, the workbook and the drawing of the figures.
"""

from awarenet.report import non_users
from awarenet.report.areas import measures_of
from awarenet.report.figures import associations, control, groups, maps, model, questions, survey
from awarenet.report.section import Chapter, Part, Section
from awarenet.report.workbook import full_tables
from awarenet.report.workbook.full_tables import model_sheets, survey_sheets
from awarenet.results import advice, indicators, model_tables, survey_tables
from awarenet.results.areas import BY_AREA
from awarenet.results.control import CONTROL_CURVES, STRATEGIES
from awarenet.results.non_users import NON_USER_BELIEFS, NON_USER_REASONS

SECTIONS = (
    Section(
        "brief",
        None,
        Part.FRONT,
        Chapter.BRIEF,
        sheets=[survey_sheets(indicators.SURVEY_PARAMETERS, indicators.INDICATORS)],
        draw=survey.draw_use_gap,
    ),
    Section("what-if", None, Part.FRONT, Chapter.SURVEY, is_shown=lambda report: report.survey.what_if),
    Section("sample", "Who was surveyed", Part.SURVEY, Chapter.SURVEY, draw=questions.draw_characteristics),
    Section(
        "nets",
        None,
        Part.SURVEY,
        Chapter.SURVEY,
        is_shown=lambda report: report.nets,
        draw=survey.draw_nets,
    ),
    Section(
        "non-users",
        "Non-users",
        Part.SURVEY,
        Chapter.SURVEY,
        is_shown=lambda report: non_users.has_section(report.survey),
        sheets=[survey_sheets(NON_USER_REASONS, NON_USER_BELIEFS)],
    ),
    Section(
        "scores",
        None,
        Part.SURVEY,
        Chapter.SURVEY,
        is_shown=lambda report: report.scores,
        sheets=[survey_sheets(survey_tables.RELIABILITY, survey_tables.ITEMS, survey_tables.LIKERT)],
        draw=survey.draw_likert_items,
    ),
    Section(
        "questions",
        "Questions",
        Part.SURVEY,
        Chapter.SURVEY,
        is_shown=lambda report: not all(question.is_group for question in report.questions),
        sheets=[survey_sheets(survey_tables.QUESTIONS, survey_tables.HISTOGRAMS)],
        draw=questions.draw_questions,
    ),
    Section(
        "groups",
        "Groups",
        Part.SURVEY,
        Chapter.SURVEY,
        is_shown=lambda report: report.survey.subgroups,
        sheets=[survey_sheets(survey_tables.SUBGROUPS)],
        draw=groups.draw_groups,
    ),
    Section(
        "associations",
        "Associations",
        Part.SURVEY,
        Chapter.SURVEY,
        is_shown=lambda report: report.explained,
        sheets=[survey_sheets(survey_tables.ASSOCIATIONS)],
        draw=associations.draw_odds_ratios,
    ),
    Section(
        "parameters",
        "Model parameters",
        Part.MODELS,
        Chapter.SURVEY,
        is_shown=lambda report: report.models or report.statistics.mentions_malaria,
    ),
    Section(
        "options",
        "Nets or awareness",
        Part.MODELS,
        Chapter.SURVEY,
        is_shown=lambda report: report.basis,
        sheets=[survey_sheets(advice.OPTIONS)],
    ),
    Section(
        "areas",
        "Areas",
        Part.MODELS,
        Chapter.SURVEY,
        is_shown=lambda report: measures_of(report.survey),
        sheets=[survey_sheets(BY_AREA)],
        draw=maps.draw_maps,
    ),
    Section(
        "the-model",
        "Transmission",
        Part.MODELS,
        Chapter.MODELS,
        is_shown=lambda report: report.models,
        sheets=[
            full_tables.model_summaries,
            model_sheets(model_tables.MODEL_PARAMETERS, model_tables.BIFURCATION),
            model_sheets(model_tables.BANDS, model_tables.TRAJECTORIES),
        ],
        draw_for_model=model.draw_transmission,
    ),
    Section(
        "sensitivity",
        "Sensitivity",
        Part.MODELS,
        Chapter.MODELS,
        is_shown=lambda report: report.models,
        sheets=[
            model_sheets(model_tables.LEVERS, model_tables.SENSITIVITY),
            model_sheets(model_tables.SOBOL, model_tables.SENSITIVITY_OVER_TIME),
        ],
        draw_for_model=model.draw_sensitivity,
    ),
    Section(
        "scenarios",
        "Scenarios",
        Part.MODELS,
        Chapter.MODELS,
        is_shown=lambda report: report.models,
        sheets=[model_sheets(model_tables.SCENARIOS, model_tables.SCENARIO_BANDS, model_tables.R0_MAP)],
        draw_for_model=model.draw_scenarios,
    ),
    Section(
        "control",
        "Optimal control",
        Part.MODELS,
        Chapter.MODELS,
        is_shown=lambda report: any(each.control_run for each in report.models),
        sheets=[model_sheets(STRATEGIES, CONTROL_CURVES, only_if=lambda model: model.control_run)],
        draw_for_model=control.draw_control,
    ),
    Section(
        "model-methods", "The model's methods and limits", Part.MODELS, Chapter.MODELS, lambda report: report.models
    ),
    Section("analyst", "For the analyst", Part.DATA, Chapter.APPENDIX, sheets=[full_tables.statistics_sheet]),
    Section("data-quality", "Data quality", Part.DATA, Chapter.APPENDIX, sheets=[full_tables.reading_sheets]),
    Section("methods", "Methods", Part.DATA, Chapter.METHODS),
    Section("limits", "Limitations", Part.DATA, Chapter.LIMITATIONS),
    # This lists what the sections above it have cited.
    Section("references", "References", Part.DATA, Chapter.REFERENCES),
    Section("provenance", "Provenance", Part.DATA, Chapter.APPENDIX),
)

"""Which files make up a survey, and where the workflow's own files lie."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
RAW, PROCESSED, RESULTS = Path("data/raw"), Path("data/processed"), Path("results")
SURVEYS, INDEX, LOGS = RESULTS / "surveys", RESULTS / "index.html", Path("logs")
EVIDENCE, PAPERS, PAIRS = RESULTS / "evidence", RESULTS / "papers", RESULTS / "comparisons"
STATE = Path(".snakemake/awarenet")
STUDY_FILE = Path("config/config.yaml")
SETTINGS_SUFFIXES = {".yaml", ".yml"}
DOCUMENT_SUFFIXES = {
    ".md",
    ".pdf",
    ".doc",
    ".docx",
    ".odt",
    ".pptx",
    ".rtf",
    ".do",
    ".dct",
    ".dcf",
    ".map",
    ".frq",
    ".frw",
    ".sps",
    ".r",
    ".py",
    ".log",
}
MEDIA_SUFFIXES = {".jpg", ".jpeg", ".png", ".gif", ".mp3", ".m4a", ".amr", ".wav", ".mp4", ".3gp"}
MAP_SUFFIX = ".geojson"
NOT_TABLES = SETTINGS_SUFFIXES | DOCUMENT_SUFFIXES | MEDIA_SUFFIXES | {MAP_SUFFIX}
SURVEY_FILE, QUESTIONNAIRE_FILE, CORRECTIONS_FILE = "survey.yaml", "questionnaire.yaml", "corrections.csv"
_CLUTTER = {"thumbs.db", "desktop.ini", "__macosx", "icon\r"}


def is_clutter(name: str) -> bool:
    """Lock files and the like, which systems and spreadsheets leave behind."""
    return name.startswith((".", "~$")) or name.lower() in _CLUTTER


def files_of(survey: Path) -> dict[str, Path]:
    """A survey's files by their names within it, in a fixed order."""
    if not survey.is_dir():
        return {survey.name: survey}
    found = {}
    for entry in sorted(survey.iterdir()):
        if is_clutter(entry.name):
            continue
        if not entry.is_dir():
            found[entry.name] = entry
        elif not survey.resolve().is_relative_to(entry.resolve()):  # a link back up would never end
            found |= {f"{entry.name}/{name}": file for name, file in files_of(entry).items()}
    return found


def project_root() -> Path:
    """The checkout, or the part of it that an installed package carries."""
    return PACKAGE / "bundle" if (PACKAGE / "bundle").is_dir() else PACKAGE.parent.parent


def settings_file(survey: Path) -> Path | None:
    """A file shares the settings of its folder, unless that folder is `data/raw/` itself."""
    if survey.is_dir():
        return survey / SURVEY_FILE
    return None if survey.absolute().parent.parts[-2:] == RAW.parts else survey.parent / SURVEY_FILE

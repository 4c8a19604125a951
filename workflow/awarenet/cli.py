"""The `awarenet` command. Each subcommand imports only what it needs."""

import argparse
import json
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from awarenet import __version__
from awarenet.errors import InputError, unwritable
from awarenet.paths import RAW, STUDY_FILE, project_root
from awarenet.tables import plain, write_text

if TYPE_CHECKING:
    from awarenet.model.model import Model

_EXAMPLES = ("hong-2025", "example-field", "example-kap")
_NEW_CONFIG = "# Settings for every survey of this study. Each is optional.\n# seed: 1\n# papers: true\n"
_OWN_OUTPUT = "--snakemake-output"
_FLAGS_OF_SAVING = ("vary", "contour", "sample", "range", "days", "draws", "seed", "control")
_NEW_IGNORE = "# Survey answers are personal data.\n/data/\n/results/\n/logs/\n.snakemake/\n"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="awarenet", description="From a malaria survey to a report.")
    parser.add_argument("--version", action="version", version=f"awarenet {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(action: Any, name: str, summary: str) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=summary, description=summary)
        subparser.set_defaults(action=action)
        return subparser

    init = command(_init, "init", "make a study folder")
    init.add_argument("folder", type=Path, metavar="DIR")
    init.add_argument("--example", action="store_true", help="add the example surveys")
    run = command(_run, "run", "run the workflow in a study folder")
    run.add_argument(_OWN_OUTPUT, action="store_true", help="show all that Snakemake prints")
    run.add_argument("folder", type=Path, metavar="DIR")
    run.add_argument("flags", nargs=argparse.REMAINDER, help="Snakemake's flags and targets")
    page = command(_open, "open", "open a study's web app in the browser, making the folder if need be")
    page.add_argument("folder", type=Path, metavar="DIR")
    page.add_argument("--port", type=int, default=0, metavar="N", help="by default, any that is free")
    page.add_argument("--no-browser", action="store_true", help="only print the web app's address")
    check = command(_check, "check", "print a survey's estimates and problems, writing nothing")
    check.add_argument("path", type=Path, metavar="PATH", help="a file or a survey's folder")
    model = command(_model, "model", "print a model's R0, equilibria and elasticities")
    model.add_argument("model", metavar="NAME_OR_FILE")
    model.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="change a parameter")
    model.add_argument("--save", type=Path, metavar="DIR", help="also write its tables, figures and page there")
    _add_flags_of_saving(model)
    for subparser in (check, model):
        subparser.add_argument("--json", action="store_true", help="print JSON")
    draft = command(_draft, "draft", "write a first questionnaire.yaml from a survey's files")
    draft.add_argument("folder", type=Path, metavar="FOLDER")
    form = command(_form, "form", "write a questionnaire as an XLSForm")
    form.add_argument("file", type=Path, metavar="FILE.xlsx")
    source = "a shipped questionnaire, a questionnaire file or a survey's folder; by default hong"
    form.add_argument("source", nargs="?", metavar="QUESTIONNAIRE", help=source)
    form.add_argument("--questionnaire", metavar="QUESTIONNAIRE", help="the same, as a flag")
    return parser


def _add_flags_of_saving(model: argparse.ArgumentParser) -> None:
    flags = model.add_argument_group("with --save")
    for flag, value, summary in (
        ("--vary", "NAME[=V1,V2,...]", "draw a curve for each value of this parameter"),
        ("--contour", "X,Y", "draw R0 over these two parameters"),
        ("--sample", "NAME,NAME,...", "sample only these parameters in the sensitivity analysis"),
        ("--range", "NAME=LOW,HIGH", "the range of a parameter in all of the above"),
    ):
        flags.add_argument(flag, action="append", default=[], metavar=value, help=f"{summary}; may be repeated")
    flags.add_argument("--days", type=float, metavar="N", help="the length of the curves; by default 365")
    flags.add_argument("--draws", type=int, metavar="N", help="the size of the sample; by default 1000")
    flags.add_argument("--seed", type=int, metavar="N", help="the seed of the random numbers; by default 1")
    flags.add_argument("--control", type=Path, metavar="FILE", help="also solve the optimal control problem in FILE")


def main(argv: Sequence[str] | None = None) -> int:
    for output in (sys.stdout, sys.stderr):
        if hasattr(output, "reconfigure"):  # a console that lacks a character must not end the command
            output.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    try:
        return int(arguments.action(arguments) or 0)
    except InputError as error:
        print(error, file=sys.stderr)
    except BrokenPipeError:
        return 1
    except OSError as error:
        print(unwritable(error), file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 1


def _init(arguments: argparse.Namespace) -> None:
    """Nothing that is already in the folder is replaced."""
    folder, root = arguments.folder, project_root()
    (folder / RAW).mkdir(parents=True, exist_ok=True)
    if not (folder / STUDY_FILE).exists():
        write_text(folder / STUDY_FILE, _NEW_CONFIG)
    if folder.resolve() != root:  # the checkout's own rules let the examples through
        _keep_answers_out_of_git(folder / ".gitignore")
    examples = [RAW / name for name in _EXAMPLES] if arguments.example else []
    for part in [Path("profiles/slurm"), *examples]:
        if not (folder / part).exists():
            shutil.copytree(root / part, folder / part)
    print(f'Put each survey in a folder under {folder / RAW}, then: awarenet run "{folder}"', file=sys.stderr)


def _keep_answers_out_of_git(file: Path) -> None:
    """Our lines go last, where they outrank any earlier exception."""
    own = file.read_bytes() if file.exists() else b""
    if _NEW_IGNORE.encode() not in own.replace(b"\r\n", b"\n"):
        with file.open("ab") as appending:
            separator = "\n" if own else ""
            appending.write((separator + _NEW_IGNORE).encode())


def _run(arguments: argparse.Namespace) -> int:
    from awarenet.study.launch import launch

    if not (arguments.folder / RAW).is_dir():
        hint = f'Make one with: awarenet init "{arguments.folder}"'
        raise InputError(arguments.folder, f"there is no {RAW.as_posix()}/ here.", hint)
    flags = [flag for flag in arguments.flags if flag != _OWN_OUTPUT]
    return launch(arguments.folder, flags, arguments.snakemake_output or flags != arguments.flags)


def _open(arguments: argparse.Namespace) -> int:
    from awarenet.webapp.server import serve

    failed = 0 if (arguments.folder / RAW).is_dir() else main(["init", str(arguments.folder.absolute())])
    if not failed:
        serve(arguments.folder, arguments.port, open_browser=not arguments.no_browser)
    return failed


def _check(arguments: argparse.Namespace) -> None:
    from awarenet.check import Check

    check = Check(arguments.path)
    if arguments.json:
        print(*check.messages(), sep="\n", file=sys.stderr)
    print(json.dumps(check.as_data()) if arguments.json else check.as_text())


def _model(arguments: argparse.Namespace) -> None:
    from awarenet.model.description.describe import describe
    from awarenet.model.description.wording import as_text
    from awarenet.model.model import Model

    parameters = {}
    for setting in arguments.set:
        name, _, value = setting.partition("=")
        try:
            parameters[name.strip()] = float(value)
        except ValueError:
            raise InputError(f"--set {setting}", "this is not NAME=VALUE.", "Write it as in --set b=0.8") from None
    model = Model.load(arguments.model)
    needs_saving = [flag for flag in _FLAGS_OF_SAVING if getattr(arguments, flag) not in (None, [])]
    if needs_saving and not arguments.save:
        raise InputError(f"--{needs_saving[0]}", "this only changes what is saved.", "Add --save DIR")
    summary, about = model.summary(parameters), describe(model, parameters)
    print(json.dumps(plain(summary), indent=1) if arguments.json else as_text(model, parameters, summary, about))
    failed = [check["detail"] for check in about["checks"] if not check["passed"]]
    if arguments.json:
        for warning in summary["warnings"] + failed:
            print(f"Warning: {warning}", file=sys.stderr)
    if arguments.save:
        print(*_save_model(model, parameters, arguments), sep="\n", file=sys.stderr)


def _save_model(model: "Model", parameters: dict[str, float], arguments: argparse.Namespace) -> list[str]:
    from awarenet.model_page.choices import Choices, Flags
    from awarenet.model_page.outputs import Run, save_everything

    days = 365 if arguments.days is None else arguments.days
    if not 1 <= days <= 18_250:
        raise InputError(f"--days {days:g}", "this is not from 1 day to 50 years.", "Give from 1 to 18250.")
    flags = Flags(vary=arguments.vary, contour=arguments.contour, sample=arguments.sample, range=arguments.range)
    run = Run(days=days, draws=arguments.draws, seed=arguments.seed, control=arguments.control)
    return save_everything(parameters, Choices(model, parameters, flags), run, arguments.save)


def _draft(arguments: argparse.Namespace) -> None:
    from awarenet.drafting.draft import write_draft

    print(write_draft(arguments.folder), file=sys.stderr)


def _form(arguments: argparse.Namespace) -> None:
    from awarenet.questionnaire.building import load_questionnaire
    from awarenet.questionnaire.catalog import DEFAULT, questionnaire_file, shipped_questionnaires
    from awarenet.questionnaire.xlsform.writing import write_form

    source = arguments.questionnaire or arguments.source or DEFAULT
    if source not in shipped_questionnaires() and Path(source).is_dir():
        from awarenet.reading.reader_config import ReaderConfig

        questionnaire = ReaderConfig(Path(source)).questionnaire
    else:
        questionnaire = load_questionnaire(questionnaire_file(source))
    write_form(arguments.file, questionnaire)
    print(f"Wrote {arguments.file}. Upload it to KoboToolbox, ODK Central or SurveyCTO.", file=sys.stderr)
    if "weight" in questionnaire.columns:
        print("A form does not ask for the sampling weight. Add that column to its export.", file=sys.stderr)

"""The command line. Exit status: 0 fine, 1 something is wrong or disagrees, 2 refused."""

from __future__ import annotations

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import resources
from pathlib import Path
from typing import TYPE_CHECKING, Any

import mohr
from mohr.common.progress import showing
from mohr.common.sentences import speaking
from mohr.errors import InputError, MohrError, MohrWarning, Place

if TYPE_CHECKING:
    from mohr.report.output import Contents

STARTERS = ("beam", "frame", "truss")


def _share(text: str) -> float:
    try:
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError("give a share such as 0.01 or 1%") from None


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("mohr", description=mohr.__doc__)
    parser.add_argument("--version", action="version", version=f"mohr {mohr.__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    model = argparse.ArgumentParser(add_help=False)
    model.add_argument("model", help="a model file, TOML or JSON")
    model.add_argument("--encoding", help="of input files that are not Unicode, such as cp1253")
    model.add_argument("--digits", type=int, default=4, help="significant figures (default 4)")
    model.add_argument("--language", help="of documents and marking: en, de, ru or es")
    worked = argparse.ArgumentParser(add_help=False)
    worked.add_argument(
        "--method", help="table, vereshchagin, simpson, integral, castigliano or beam-equation"
    )
    worked.add_argument(
        "--moments", metavar="SIDE", help="draw them on the tension or the compression side"
    )
    worked.add_argument(
        "--exact", action="store_const", const=True, help="exact forms in place of decimals"
    )
    worked.add_argument("--exercise", action="store_true", help="the problem without its solution")
    output = argparse.ArgumentParser(add_help=False)
    output.add_argument(
        "--format", choices=("text", "json"), default="text", help="of what is printed"
    )
    output.add_argument(
        "-o", "--output", metavar="FILE", help="write to a file; its ending picks the format"
    )

    solve = commands.add_parser(
        "solve", parents=[model, worked, output], help="print or write the worked solution"
    )
    solve.add_argument(
        "--find",
        action="append",
        default=[],
        metavar="QUERY",
        help="also find this, as --find '-uy(C)'",
    )
    solve.add_argument("--cross-check", action="store_true", help="check by independent routes")
    solve.add_argument("--full", action="store_true", help="leave nothing out of a large model")
    solve.add_argument("--steps", action="store_true", help="add the calculation to the JSON")
    solve.add_argument("--figure", default="structure", help="which figure an .svg or .png shows")
    solve.add_argument(
        "--arithmetic", choices=("auto", "exact", "float"), help="in place of the model's"
    )
    solve.add_argument(
        "--no-guard", action="store_true", help="go on however long the exact answer gets"
    )
    solve.add_argument(
        "--deflection-unit", metavar="UNIT", help="show deflections in this too, such as mm"
    )

    check = commands.add_parser(
        "check", parents=[model, output], help="mark claims or a hand table"
    )
    check.add_argument("--table", metavar="FILE", help="a hand table, CSV or xlsx")
    check.add_argument("--result", metavar="NAME", help="the result that the table works out")
    check.add_argument(
        "--tolerance", type=_share, help="such as 1%% or 0, in place of rounding to three digits"
    )
    check.add_argument(
        "--blank", metavar="FILE", help="write the blank sheet to fill in, CSV or xlsx"
    )

    check.add_argument("--method", help="whose columns the blank sheet has")
    check.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="HEADER=ROLE",
        help="say what a column holds, as Kraft=i",
    )
    check.add_argument(
        "--class",
        dest="students",
        metavar="FILE",
        help="a row of values and answers for each student",
    )
    check.add_argument(
        "--feedback",
        metavar="PATTERN",
        help="with --class: a document for each, as 'out/{student}.pdf'",
    )

    sweep = commands.add_parser(
        "sweep", parents=[model, worked], help="answers for each row of a table of values"
    )
    sweep.add_argument("values", help="CSV or xlsx, with a column for each symbol")
    sweep.add_argument("-o", "--output", metavar="FILE", help="CSV or xlsx; else CSV is printed")
    sweep.add_argument(
        "--documents", metavar="PATTERN", help="a worked solution for each row, as 'out/{row}.pdf'"
    )

    commands.add_parser("table", parents=[output], help="the product table")
    new = commands.add_parser("new", help="write a commented starter model")
    new.add_argument("kind", choices=STARTERS)
    new.add_argument("file", nargs="?", help="default: KIND.toml")
    new.add_argument("-o", "--output", metavar="FILE", help="the same as FILE")
    return parser


def _emit(contents: Contents, arguments: argparse.Namespace) -> None:
    from mohr.report.formats.terminal import as_text
    from mohr.report.output import as_json, save

    assert contents.document
    if arguments.output:
        save(arguments.output, contents)
    elif arguments.format == "json":
        if contents.data is None:
            raise InputError("an exercise has no JSON; leave out --format json")
        sys.stdout.write(as_json(contents.data()))
    else:
        with speaking(contents.language):
            sys.stdout.write(as_text(contents.document(False)))


def _chosen(arguments: argparse.Namespace) -> dict[str, Any]:
    """The options of a worked solution that are given."""
    keys = "digits", "exercise", "method", "language", "moments", "exact"
    return {key: value for key in keys if (value := getattr(arguments, key)) is not None}


def _solve(arguments: argparse.Namespace) -> int:
    from mohr.report.style import Style

    model = mohr.load(arguments.model, encoding=arguments.encoding)
    if extra := [query for query in arguments.find if query not in model._structure.find]:
        model.find(**{query.strip(): query for query in extra})
    if arguments.arithmetic:
        model.options(arithmetic=arguments.arithmetic)
    if arguments.no_guard:
        model.options(guard=False)
    if arguments.deflection_unit:
        model.units(deflection=arguments.deflection_unit)
    solution = model.solve()
    with Place(arguments.model):
        style = Style.of(
            solution._structure,
            full=arguments.full,
            checks=arguments.cross_check,
            steps=arguments.steps,
            **_chosen(arguments),
        )
        with solution._field.scope():
            _emit(solution._contents(style, arguments.figure), arguments)
        # A document with figures has run the checks, though they were not asked for.
        if not all(solution._checks.values()) or (
            arguments.cross_check and not solution.cross_check()
        ):
            print(
                "mohr: a cross-check disagrees or failed; do not rely on this result",
                file=sys.stderr,
            )
            return 1
    return 0


def _emit_table(name: str, table: Any, output: str | None) -> None:
    from mohr.report.formats.spreadsheet import as_csv
    from mohr.report.output import Contents, save

    if output:
        save(output, Contents(frames=lambda: {name: table}))
    else:
        sys.stdout.write(as_csv({name: table}))


def _need_table_ending(output: str | None) -> None:
    if output and Path(output).suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{output}: the ending picks the format; use .csv or .xlsx")


def _check_class(arguments: argparse.Namespace) -> int:
    if arguments.table or arguments.blank or arguments.format == "json":
        raise InputError(
            "--class gives a table of verdicts; leave out --table, --blank and --format"
        )
    _need_table_ending(arguments.output)
    options = {
        key: getattr(arguments, key) for key in ("feedback", "tolerance", "encoding", "language")
    }
    model = mohr.load(arguments.model, encoding=arguments.encoding)
    marks = model.mark(arguments.students, progress=sys.stderr.isatty(), **options)
    _emit_table("marks", marks, arguments.output)
    problems = [(row, text) for row, text in enumerate(marks["problem"], 1) if text]
    for row, text in problems[:20]:
        print(f"mohr: row {row} of the class is not marked in full: {text}", file=sys.stderr)
    return int(bool(problems) or (marks == "wrong").any(axis=None))


def _check(arguments: argparse.Namespace) -> int:
    if arguments.students:
        return _check_class(arguments)
    if arguments.feedback:
        raise InputError("--feedback is for a class; give its table with --class")
    if arguments.blank and (arguments.table or arguments.output):
        raise InputError("--blank writes a sheet and marks nothing; leave out --table and -o")
    model = mohr.load(arguments.model, encoding=arguments.encoding)
    if arguments.method and not arguments.blank:  # a claimed row is that of the method
        model.report(method=arguments.method)
    solution = model.solve()
    with Place(arguments.model):
        if arguments.blank:
            solution.blank_sheet(arguments.blank, method=arguments.method)
            return 0
        options = {
            key: getattr(arguments, key)
            for key in ("table", "result", "tolerance", "encoding", "language")
        }
        marking = solution.check(
            **options, columns=dict(text.rpartition("=")[::2] for text in arguments.column)
        )
    _emit(marking._contents(arguments.digits), arguments)
    return 0 if marking else 1


def _sweep(arguments: argparse.Namespace) -> int:
    from mohr.algebra.numeric.arrays import right_digits

    _need_table_ending(arguments.output)
    model = mohr.load(arguments.model, encoding=arguments.encoding)
    options = {key: getattr(arguments, key) for key in ("documents", "encoding")} | _chosen(
        arguments
    )
    answers = model.sweep(arguments.values, progress=sys.stderr.isatty(), **options)
    digits = right_digits(len(answers))
    for name in answers.columns[-len(model._structure.find) - 1 : -1]:
        answers[name] = [float(f"{number:.{digits}g}") for number in answers[name]]
    _emit_table("answers", answers, arguments.output)
    problems = [(row, text) for row, text in enumerate(answers["problem"], 1) if text]
    for row, text in problems[:20]:
        print(f"mohr: row {row} of the values has no answer: {text}", file=sys.stderr)
    return 1 if problems else 0


def _table(arguments: argparse.Namespace) -> int:
    from mohr.report.output import Contents
    from mohr.report.sections.catalogue import product_table_document

    def data() -> object:
        return {"format": 1, "table": mohr.table().reset_index().astype(str).to_dict("records")}

    _emit(
        Contents(product_table_document, lambda: {"table": mohr.table().reset_index()}, data),
        arguments,
    )
    return 0


def _new(arguments: argparse.Namespace) -> int:
    from mohr.model.files import write_whole

    path = arguments.output or arguments.file or f"{arguments.kind}.toml"
    starter = resources.files("mohr") / "starters" / f"{arguments.kind}.toml"
    write_whole(path, starter.read_bytes(), overwrite=False)
    print(f"Wrote {path}. Edit it, then run: mohr solve {path}")
    return 0


def _refuse_overwriting_input(arguments: argparse.Namespace) -> None:
    output = getattr(arguments, "output", None)
    for given in filter(
        None, (getattr(arguments, key, None) for key in ("model", "table", "values", "students"))
    ):
        if (
            output
            and os.path.exists(output)
            and os.path.exists(given)
            and os.path.samefile(output, given)
        ):
            raise InputError(
                f"{output} is an input of this command; choose another name for the output"
            )


def _with_queries_attached(words: Sequence[str]) -> list[str]:
    """argparse would take the -uy(C) after --find for an option."""
    joined: list[str] = []
    for word in words:
        joined.append(f"{joined.pop()}={word}" if joined[-1:] == ["--find"] else word)
    return joined


def main(words: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    arguments = _parser().parse_args(
        _with_queries_attached(sys.argv[1:] if words is None else words)
    )
    run = {"solve": _solve, "check": _check, "sweep": _sweep, "table": _table, "new": _new}
    try:
        _refuse_overwriting_input(arguments)
        with showing(sys.stderr.isatty()), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", MohrWarning)
            status = run[arguments.command](arguments)
            sys.stdout.flush()
        for text in dict.fromkeys(str(w.message) for w in caught if w.category is MohrWarning):
            print(f"mohr: warning: {text}", file=sys.stderr)
        return status
    except MohrError as error:
        print(f"mohr: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print('mohr: out of memory; use arithmetic = "float" or a smaller model', file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("mohr: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141

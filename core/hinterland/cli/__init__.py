"""The command line. It only declares commands: their work is imported when one runs, so help is quick."""

import sys
import time
from datetime import datetime
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

import click

from hinterland.cli import failures, options
from hinterland.cli.options import PATH
from hinterland.cli.wildcards import expanded
from hinterland.errors import HinterlandError
from hinterland.files import exists


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    arguments = expanded(sys.argv[1:]) if sys.platform == "win32" else sys.argv[1:]
    hinterland(arguments, obj=time.monotonic(), windows_expand_args=False)


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        wants_json = "--json" in ctx.args
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise
        except Exception as error:
            ctx.exit(failures.report(error, ctx.invoked_subcommand or "open", as_json=wants_json))


@click.group(cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="hinterland")
@click.pass_context
def hinterland(ctx: click.Context) -> None:
    """Plan intermodal freight. Without a command, the window opens.

    SOURCE and DEST are a project (NAME.hinterland), a workbook (.xlsx) or a folder of CSV files.
    PLANNER is compositions, drayage, empty-wagons, synchromodal, barges or depots.

    Exit codes: 0 done; 1 the plan breaks a rule, or there is none; 2 bad input or usage; 3 an unexpected error.
    """
    if ctx.invoked_subcommand is None:
        ctx.invoke(open_window, source=None, scenario=None)


@hinterland.command("open")
@click.argument("source", type=PATH, required=False)
@options.scenario
def open_window(source: Path | None, scenario: str | None) -> None:
    """Open the window with a project, workbook or folder."""
    has_terminal = sys.stderr is not None  # Without one, the window says what is missing.
    if has_terminal and source is not None and not exists(source):
        raise HinterlandError(f"Cannot read {source}: there is no such file or folder.")
    (window,) = entry_points(group="hinterland.desktop", name="window")
    try:
        run = window.load()
    except ImportError as error:
        advice = "Install Qt's system libraries, as installer/bootstrap.py does."
        raise HinterlandError(f"The window cannot start: {error}. {advice}") from error
    sys.exit(run(source, scenario))


@hinterland.command()
@click.argument("planner")
@click.argument("dest", type=PATH)
@click.option("--size", type=click.Choice(["small", "regular"]), default="small", help="Regular is the paper's size.")
@click.option("--scale", type=click.IntRange(min=1), default=1, metavar="K", help="Make it K times as large.")
@options.seed
@options.scenario
def example(**arguments: Any) -> None:
    """Write a made-up case."""
    from hinterland.cli import transfer

    transfer.example(**arguments)


@hinterland.command()
@click.argument("planner")
@click.argument("dest", type=PATH)
def template(**arguments: Any) -> None:
    """Write empty input tables, ready to fill in."""
    from hinterland.cli import transfer

    transfer.template(**arguments)


@hinterland.command("import")
@click.argument("sources", metavar="SOURCE...", type=PATH, nargs=-1, required=True)
@click.option("--into", type=PATH, required=True, metavar="PROJECT", help="Made if it does not exist.")
@click.option("--guess", is_flag=True, help="Work out what your own files hold, and create what they imply.")
@click.option(
    "--table",
    "tables",
    multiple=True,
    metavar="NAME",
    help='Which table it is, if its name does not say. With --guess also "SHEET=NAME", and "SHEET=" to leave one out.',
)
@click.option("--sheet", metavar="NAME", help="Only this sheet of a workbook.")
@click.option(
    "--map",
    "maps",
    multiple=True,
    callback=options.listed_pairs,
    metavar="THEIRS=COLUMN",
    help='Their heading for our column. "Date+Time=due" joins two.',
)
@click.option(
    "--fill",
    "fills",
    multiple=True,
    callback=options.pairs,
    metavar="COLUMN=VALUE",
    help="A column that the file lacks.",
)
@click.option("--tonnes", multiple=True, metavar="COLUMN", help="The file has this column in tonnes.")
@click.option(
    "--unit", "units", multiple=True, callback=options.pairs, metavar="COLUMN=UNIT", help="Such as lb, m or h."
)
@click.option(
    "--value",
    "values",
    multiple=True,
    callback=options.pairs,
    metavar="THEIRS=OURS",
    help="With --guess: what a code or a name stands for. The project remembers it.",
)
@click.option("--day", type=click.DateTime(["%Y-%m-%d"]), help="With --guess: the date of clock times that have none.")
@click.option("--planner", metavar="PLANNER", help="With --guess: the one that the files are for.")
@click.option(
    "--mode", type=click.Choice(["replace", "append", "update"]), help="Default: replace; with --guess, update."
)
@click.option("--skip-rejected", is_flag=True, help="Import the good rows even if others are rejected.")
@options.as_json
@options.scenario
@options.reading
def import_tables(
    guess: bool,
    tables: tuple[str, ...],
    sheet: str | None,
    maps: list[tuple[str, str]],
    fills: dict[str, str],
    tonnes: tuple[str, ...],
    units: dict[str, str],
    values: dict[str, str],
    day: datetime | None,
    planner: str | None,
    **arguments: Any,
) -> None:
    """Add or replace tables in a project. SOURCE may also be one CSV file."""
    from hinterland.cli import importing

    matching = importing.Matching(tables, sheet, maps, fills, units | dict.fromkeys(tonnes, "t"))
    if guess:
        from hinterland.cli import guessing

        hints = guessing.Hints(planner, values, day.date() if day else None)
        sys.exit(guessing.import_guessing(matching=matching, hints=hints, **arguments))
    if values or day or planner:
        raise HinterlandError("--value, --day and --planner go with --guess.")
    importing.import_tables(matching=matching, **arguments)


@hinterland.command()
@click.argument("source", type=PATH)
@click.argument("dest", type=PATH)
@click.option("--plan", metavar="PLAN", help="Also write this plan and its report.")
@click.option("--european", is_flag=True, help="CSV with semicolons and decimal commas, for a European Excel.")
@options.scenario
@options.reading
def export(**arguments: Any) -> None:
    """Write the input tables, and a plan with its report."""
    from hinterland.cli import transfer

    transfer.export(**arguments)


@hinterland.command()
@click.argument("planner")
@click.argument("source", type=PATH)
@click.option("--method", default="auto", show_default=True, metavar="M", help="See the planner's page in the manual.")
@click.option(
    "--time-limit",
    type=options.AMOUNT,
    metavar="SECONDS",
    help="Default: 60, or none with --work-limit. Reading included. Ctrl+C also ends with the best plan so far.",
)
@click.option(
    "--work-limit",
    type=options.AMOUNT,
    metavar="UNITS",
    help="Count steps and not seconds, so that the plan can be repeated. A unit is about a second on one core.",
)
@options.seed
@click.option("--workers", type=click.IntRange(1, 1024), metavar="N", help="Default: all cores.")
@options.settings
@click.option("--start", metavar="PLAN", help="Continue from this plan, and keep its locked rows.")
@click.option("--name", metavar="NAME", help="Of the plan in the project.")
@click.option("--out", type=PATH, metavar="DEST", help="Write the plan and its report here.")
@options.as_json
@options.scenario
@options.reading
@click.pass_obj
def solve(started: float | None, /, **arguments: Any) -> None:
    """Make a plan. On a project, the plan is stored in it."""
    from hinterland.cli import planning

    sys.exit(planning.solve(started or time.monotonic(), **arguments))


@hinterland.command()
@click.argument("planner")
@click.argument("source", type=PATH)
@click.option("--plan", metavar="PLAN", help="A workbook, a folder, or the name of a plan in the project.")
@options.settings
@options.as_json
@options.scenario
@options.reading
def check(**arguments: Any) -> None:
    """Check the input, or score a plan."""
    from hinterland.cli import planning

    sys.exit(planning.check(**arguments))


@hinterland.command()
@click.argument("planner")
@click.argument("source", type=PATH)
@click.option(
    "--vary",
    multiple=True,
    callback=options.lists,
    metavar="SETTING=A,B,C",
    help="Or a question such as demand_percent, a cell as TABLE.COLUMN[ROW], a parameter, seed or time_limit.",
)
@click.option(
    "--multiply", multiple=True, callback=options.lists, metavar="TABLE.COLUMN=0.9,1,1.1", help="Scale a column."
)
@click.option("--method", "methods", multiple=True, metavar="M", help="Default: auto.")
@options.settings
@options.time_limit("Of each run.")
@options.seed
@options.scheduler
@click.option("--out", type=PATH, metavar="DEST", help="Write the results here; into a project, the plans too.")
@options.as_json
@options.scenario
@options.reading
def sweep(**arguments: Any) -> None:
    """Solve every combination. On a project each run is stored, and the same command resumes."""
    from hinterland.cli import sweeping

    sys.exit(sweeping.sweep(**arguments))


@hinterland.command()
@click.argument("planner", type=click.Choice(["depots"]), expose_value=False)
@click.argument("sources", metavar="SOURCE...", type=PATH, nargs=-1)
@click.option("--method", "methods", multiple=True, metavar="M", help="Default: all.")
@click.option(
    "--recipe", type=click.IntRange(1, 300), metavar="N", help="In place of sources: the paper's, with N depots."
)
@click.option("--wait-limits", default="", metavar="1..5", help="Or 1,3,none. Default: the source's.")
@click.option("--queue-limits", default="", metavar="1..20", help="Likewise.")
@click.option(
    "--replications", type=click.IntRange(min=1), default=1, metavar="R", help="Each draws noise or a recipe anew."
)
@click.option(
    "--noise", type=click.FloatRange(0, 100), metavar="X", help="Actuals spread by X times the forecast's root."
)
@options.seed
@options.settings
@click.option(
    "--time-limit", type=options.AMOUNT, metavar="SECONDS", help="Of each run. Default: 60, or none with --work-limit."
)
@click.option(
    "--work-limit", type=options.AMOUNT, metavar="UNITS", help="Of each run, so that the study can be repeated exactly."
)
@options.scheduler
@click.option("--out", type=PATH, metavar="DEST", help="Write the runs and the tests here.")
@options.as_json
@options.scenario
@options.reading
def study(**arguments: Any) -> None:
    """Compare depot policies and limits on waiting."""
    from hinterland.cli import studying

    studying.study(**arguments)

"""The command line. It only declares commands: their work is imported when one runs, so help is quick."""

import json
import sys
import time
from collections.abc import Callable
from functools import wraps
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

import click

from hinterland.errors import BadInput, HinterlandError

BAD_INPUT = 2
_PATH = click.Path(path_type=Path)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    hinterland(obj=time.monotonic())


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        wants_json = "--json" in ctx.args
        try:
            return super().invoke(ctx)
        except HinterlandError as error:
            from hinterland.cli.output import plain

            click.echo(plain(str(error)), err=True)
            if wants_json:
                faults = [vars(fault) for fault in error.faults] if isinstance(error, BadInput) else []
                click.echo(json.dumps({"error": str(error), "faults": faults}))
            ctx.exit(BAD_INPUT)


def _pairs(ctx: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    for pair in given:
        if "=" not in pair:
            raise click.BadParameter(f"{pair!r} is not of the form {option.metavar}")
    return {name.strip(): value.strip() for name, _, value in (pair.rpartition("=") for pair in given)}


def _reading(command: Callable[..., None]) -> Callable[..., None]:
    """The options that settle an ambiguous file, which the command gets as one argument, `how`."""

    @click.option(
        "--date-order", type=click.Choice(["day-first", "month-first"]), help="If 03/04/2027 could be either."
    )
    @click.option("--decimal-mark", type=click.Choice(["point", "comma"]), help="If 1,250 could be either.")
    @click.option("--encoding", metavar="NAME", help="Of CSV files that are not Unicode, such as cp1250.")
    @wraps(command)
    def run(date_order: str | None, decimal_mark: str | None, encoding: str | None, **arguments: Any) -> None:
        from hinterland.cli.output import note
        from hinterland.exchange.reading import Reading
        from hinterland.tables.parsing import Notation

        notation = Notation({"point": ".", "comma": ","}.get(decimal_mark or ""), date_order)
        command(how=Reading(notation, encoding, note), **arguments)

    return run


def _time_limit(about: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    seconds = click.FloatRange(0, 1e7, min_open=True)
    return click.option("--time-limit", type=seconds, default=60, show_default=True, metavar="SECONDS", help=about)


_scenario = click.option("--scenario", metavar="NAME", help="Of a project. Default: the first.")
_seed = click.option("--seed", type=click.IntRange(0, 2**63 - 1), default=0, metavar="N", help="Of all random choices.")
_json = click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
_set = click.option(
    "--set",
    "settings",
    multiple=True,
    callback=_pairs,
    metavar="SETTING=VALUE",
    help="Override a setting, or give a method's parameter.",
)


@click.group(cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="hinterland")
@click.pass_context
def hinterland(ctx: click.Context) -> None:
    """Plan intermodal freight. Without a command, the window opens.

    SOURCE and DEST are a project (NAME.hinterland), a workbook (.xlsx) or a folder of CSV files.
    PLANNER is compositions, drayage, empty-wagons, synchromodal, barges or depots.

    Exit codes: 0 done; 1 the plan breaks a rule, or there is none; 2 bad input or usage.
    """
    if ctx.invoked_subcommand is None:
        ctx.invoke(open_window, source=None, scenario=None)


@hinterland.command("open")
@click.argument("source", type=_PATH, required=False)
@_scenario
def open_window(source: Path | None, scenario: str | None) -> None:
    """Open the window with a project, workbook or folder."""
    if source is not None and not source.exists():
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
@click.argument("dest", type=_PATH)
@click.option("--size", type=click.Choice(["small", "regular"]), default="small", help="Regular is the paper's size.")
@click.option("--scale", type=click.IntRange(min=1), default=1, metavar="K", help="Make it K times as large.")
@_seed
@_scenario
def example(**arguments: Any) -> None:
    """Write a made-up case."""
    from hinterland.cli import transfer

    transfer.example(**arguments)


@hinterland.command()
@click.argument("planner")
@click.argument("dest", type=_PATH)
def template(**arguments: Any) -> None:
    """Write empty input tables, ready to fill in."""
    from hinterland.cli import transfer

    transfer.template(**arguments)


@hinterland.command("import")
@click.argument("sources", metavar="SOURCE...", type=_PATH, nargs=-1, required=True)
@click.option("--into", type=_PATH, required=True, metavar="PROJECT", help="Made if it does not exist.")
@click.option("--table", metavar="NAME", help="Which table it is, if its name does not say.")
@click.option("--sheet", metavar="NAME", help="Only this sheet of a workbook.")
@click.option(
    "--map",
    "maps",
    multiple=True,
    callback=_pairs,
    metavar="THEIRS=COLUMN",
    help='Their heading for our column. "Date+Time=due" joins two.',
)
@click.option(
    "--fill", "fills", multiple=True, callback=_pairs, metavar="COLUMN=VALUE", help="A column that the file lacks."
)
@click.option("--tonnes", multiple=True, metavar="COLUMN", help="The file has this column in tonnes.")
@click.option("--mode", type=click.Choice(["replace", "append", "update"]), default="replace", show_default=True)
@click.option("--skip-rejected", is_flag=True, help="Import the good rows even if others are rejected.")
@_json
@_scenario
@_reading
def import_tables(table: str | None, sheet: str | None, maps: Any, fills: Any, tonnes: Any, **arguments: Any) -> None:
    """Add or replace tables in a project. SOURCE may also be one CSV file."""
    from hinterland.cli import importing

    importing.import_tables(matching=importing.Matching(table, sheet, maps, fills, tonnes), **arguments)


@hinterland.command()
@click.argument("source", type=_PATH)
@click.argument("dest", type=_PATH)
@click.option("--plan", metavar="PLAN", help="Also write this plan and its report.")
@click.option("--european", is_flag=True, help="CSV with semicolons and decimal commas, for a European Excel.")
@_scenario
@_reading
def export(**arguments: Any) -> None:
    """Write the input tables, and a plan with its report."""
    from hinterland.cli import transfer

    transfer.export(**arguments)


@hinterland.command()
@click.argument("planner")
@click.argument("source", type=_PATH)
@click.option("--method", default="auto", show_default=True, metavar="M", help="See the planner's page in the manual.")
@_time_limit("Reading included. Ctrl+C also ends with the best plan so far.")
@_seed
@click.option("--workers", type=click.IntRange(1, 1024), metavar="N", help="Default: all cores.")
@_set
@click.option("--start", metavar="PLAN", help="Continue from this plan, and keep its locked rows.")
@click.option("--name", metavar="NAME", help="Of the plan in the project.")
@click.option("--out", type=_PATH, metavar="DEST", help="Write the plan and its report here.")
@_json
@_scenario
@_reading
@click.pass_obj
def solve(started: float | None, /, **arguments: Any) -> None:
    """Make a plan. On a project, the plan is stored in it."""
    from hinterland.cli import planning

    sys.exit(planning.solve(started or time.monotonic(), **arguments))


@hinterland.command()
@click.argument("planner")
@click.argument("source", type=_PATH)
@click.option("--plan", metavar="PLAN", help="A workbook, a folder, or the name of a plan in the project.")
@_set
@_json
@_scenario
@_reading
def check(**arguments: Any) -> None:
    """Check the input, or score a plan."""
    from hinterland.cli import planning

    sys.exit(planning.check(**arguments))


@hinterland.command()
@click.argument("planner", type=click.Choice(["depots"]), expose_value=False)
@click.argument("sources", metavar="SOURCE...", type=_PATH, nargs=-1)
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
@_seed
@_set
@_time_limit("Of each run.")
@click.option("--out", type=_PATH, metavar="DEST", help="Write the runs and the tests here.")
@_json
@_scenario
@_reading
def study(**arguments: Any) -> None:
    """Compare depot policies and limits on waiting."""
    from hinterland.cli import studying

    studying.study(**arguments)

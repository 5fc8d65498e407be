"""The options that several commands have."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

PATH = click.Path(path_type=Path)
AMOUNT = click.FloatRange(0, 1e7, min_open=True)


def listed_pairs(ctx: click.Context, option: click.Parameter, given: tuple[str, ...]) -> list[tuple[str, str]]:
    for pair in given:
        if "=" not in pair:
            raise click.BadParameter(f"{pair!r} is not of the form {option.metavar}")
    return [(name.strip(), value.strip()) for name, _, value in (pair.rpartition("=") for pair in given)]


def pairs(ctx: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    return dict(listed_pairs(ctx, option, given))


def lists(ctx: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, list[str]]:
    """Pairs whose values are lists, by name. Each list stays whole, since --decimal-mark decides how it is split."""
    found: dict[str, list[str]] = {}
    for pair, (name, values) in zip(given, listed_pairs(ctx, option, given), strict=True):
        if not values.strip(",; "):
            raise click.BadParameter(f"{pair!r} gives no values")
        found.setdefault(name, []).append(values)
    return found


def reading(command: Callable[..., None]) -> Callable[..., None]:
    """The options that settle an ambiguous file, which the command gets as one argument, `how`."""

    @click.option(
        "--date-order",
        type=click.Choice(["day-first", "month-first", "year-first"]),
        help="Of all dates such as 03/04/27.",
    )
    @click.option("--decimal-mark", type=click.Choice(["point", "comma"]), help="Of all numbers such as 1,250.")
    @click.option("--encoding", metavar="NAME", help="Of CSV files that are not Unicode, such as cp1250.")
    @wraps(command)
    def run(date_order: str | None, decimal_mark: str | None, encoding: str | None, **arguments: Any) -> None:
        from hinterland.cli.output import note
        from hinterland.exchange.reading import Reading
        from hinterland.tables.parsing import Notation

        notation = Notation({"point": ".", "comma": ","}.get(decimal_mark or ""), date_order)
        command(how=Reading(notation, encoding, note), **arguments)

    return run


def time_limit(about: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option("--time-limit", type=AMOUNT, default=60, show_default=True, metavar="SECONDS", help=about)


scenario = click.option("--scenario", metavar="NAME", help="Of a project. Default: the first.")
seed = click.option("--seed", type=click.IntRange(0, 2**63 - 1), default=0, metavar="N", help="Of all random choices.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
settings = click.option(
    "--set",
    "settings",
    multiple=True,
    callback=pairs,
    metavar="SETTING=VALUE",
    help="Override a setting, or give a method's parameter.",
)
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Of a Dask cluster. Default: this machine's cores.")

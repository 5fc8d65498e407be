"""Rows of the table `settings` that no planner reads."""

from collections.abc import Collection, Iterator

from hinterland.errors import did_you_mean, quote
from hinterland.planners.verdict import Finding
from hinterland.tables.folding import folded
from hinterland.tables.table import Table


def setting_warnings(table: Table, settings: Collection[str], parameters: Collection[str]) -> Iterator[Finding]:
    """`settings` are the names that any planner knows, and `parameters` those of the planners' methods."""
    setting_keys = set(map(folded, settings))
    parameter_keys = set(map(folded, parameters))
    for row, name in enumerate(table["setting"].tolist()):
        if not name or folded(name) in setting_keys:
            continue
        if folded(name) in parameter_keys:
            message = (
                f"{quote(name)} is a parameter of a method and not a setting, so it has no effect here. "
                "Give it when you solve: with --set, or among the advanced options in the window."
            )
        else:
            message = f"No planner has a setting {quote(name)}{did_you_mean(name, settings)}, so it has no effect."
        yield Finding.at("unknown-setting", table, row, message)

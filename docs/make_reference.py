"""Write docs/PLANNER-tables.md from the declarations: python docs/make_reference.py"""

from collections.abc import Iterable, Iterator
from pathlib import Path

from hinterland.exchange.guidance import requirement
from hinterland.planners.planner import AnyPlanner
from hinterland.planners.registry import PLANNERS
from hinterland.tables.schema import Column


def page(planner: AnyPlanner) -> str:
    return "\n".join(_lines(planner))


def path_of(planner: AnyPlanner) -> Path:
    return Path(__file__).with_name(f"{planner.name}-tables.md")


def _lines(planner: AnyPlanner) -> Iterator[str]:
    yield f"# {planner.label}: tables and parameters\n"
    yield "`docs/make_reference.py` writes this page from the declarations. A table's key is in bold.\n"
    for title, specs in (("Input", planner.inputs), ("Plan", planner.outputs)):
        yield f"## {title}\n"
        for spec in specs:
            yield f"### `{spec.name}`{' (optional)' if spec.optional else ''}\n\n{spec.help}\n"
            yield from _columns(spec.columns, spec.key)
            if spec.derived:
                yield f"Exports add {_listed(spec.derived)}, which reading passes over.\n"
    yield "## Settings\n"
    yield from _columns(planner.settings)
    yield "## Parameters of the methods\n\nGive them under Advanced, or with `--set`.\n"
    yield from _columns({column.name: column for method in planner.methods for column in method.parameters}.values())
    for method in filter(lambda method: method.parameters, planner.methods):
        yield f"`{method.name}` takes {_listed(column.name for column in method.parameters)}.\n"


def _columns(columns: Iterable[Column], key: tuple[str, ...] = ()) -> Iterator[str]:
    yield "| Name | Holds | If empty | Meaning |\n|---|---|---|---|"
    for column in columns:
        name = f"**`{column.name}`**" if column.name in key else f"`{column.name}`"
        holds = _listed(column.options) if column.options else column.kind.value
        holds = f"a name from `{column.refers_to.table}`" if column.refers_to else holds
        yield f"| {name} | {holds} | {requirement(column)} | {column.help} |"
    yield ""


def _listed(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


if __name__ == "__main__":
    for each in PLANNERS.values():
        path_of(each).write_text(page(each), encoding="utf-8")

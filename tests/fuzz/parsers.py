"""Fuzzes the value and CSV parsers: pip install atheris; python -m tests.fuzz.parsers -max_total_time=120

Any error but a `HinterlandError` is a bug, and so is a value that changes when it is read a second time.
The imports are inside the functions so that atheris can instrument them.
"""

import sys
import tempfile
from pathlib import Path

SEEDS = [
    b'shipment,weight_kg,release,units\n007,"1,250.5",2027-01-04T18:30,1e3\n\'=a,#N/A,1/13/27 6:30 PM,90%\n',
    b"sep=;\nShipment;Weight (kg);Due\nK\xf6ln;1.250,5;13. Jan 2027 18:30:59\nb;1 000;46400,5\n",
]


def read_any_csv(content):
    from hinterland.errors import HinterlandError
    from hinterland.exchange.conversion import to_table
    from hinterland.exchange.csv_reading import csv_grid
    from hinterland.exchange.recipe import exact_recipe
    from hinterland.exchange.sheet import sheet_of
    from hinterland.planners.registry import SPECS
    from hinterland.tables.parsing import CANONICAL
    from hinterland.tables.validation import table_faults

    try:
        sheet = sheet_of(csv_grid(content, "shipments", "fuzz"), spec := SPECS["shipments"])
        list(table_faults(to_table(sheet, spec, exact_recipe(sheet.columns, spec), CANONICAL)))
    except HinterlandError:
        return "refused"
    return "read"


def read_any_value(content):
    from hinterland.tables.parsing import parse
    from hinterland.tables.schema import Column, Kind

    for kind in Kind:
        cells = parse(Column("c", "C", "", kind), [content.decode("utf-8", "ignore")])
        assert not parse(Column("c", "C", "", kind), cells.to_list()).differs(cells).any()


def main():
    import atheris

    with atheris.instrument_imports(include=["hinterland"]):
        read_any_csv(SEEDS[0])
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate([*SEEDS, b"Wed, January 13, 2027 6:30 p.m.", b"-1'250.5e-3 %"]):
            (Path(corpus) / str(number)).write_bytes(seed)
        atheris.Setup(
            [*sys.argv, "-max_len=200", corpus], lambda content: (read_any_value(content), read_any_csv(content))
        )
        atheris.Fuzz()


if __name__ == "__main__":
    main()

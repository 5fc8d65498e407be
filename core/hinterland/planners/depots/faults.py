"""What can be wrong with the input beyond what its declarations say."""

from collections.abc import Iterator

from hinterland.errors import Fault, quote
from hinterland.planners.verdict import rows_of
from hinterland.tables.table import Tables


def input_faults(tables: Tables) -> Iterator[Fault]:
    depots = tables["depots"]
    lanes = tables["depot_lanes"]
    flows = tables["depot_flows"]
    known = set(depots["depot"].tolist())
    pools = set(depots.keys())
    for row in rows_of((lanes["from_depot"] == lanes["to_depot"]) & (lanes["to_depot"] != "")):
        yield lanes.fault(
            row, "to_depot", f"found {quote(lanes['to_depot'][row])} at both ends; expected another depot"
        )
    for table, column in ((lanes, "from_depot"), (lanes, "to_depot"), (flows, "depot")):
        for row, (depot, kind) in enumerate(zip(table[column].tolist(), table["container_type"].tolist(), strict=True)):
            if depot in known and (depot, kind) not in pools and (kind or table is flows):
                found = f"found {quote(kind)}" if kind else "is empty"
                yield table.fault(row, "container_type", f"{found}; expected a type that {quote(depot)} has in depots")

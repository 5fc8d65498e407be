"""How large input may be. Each limit is far above real use, and is checked before the memory is taken."""

from dataclasses import dataclass, replace

from hinterland.errors import Fault, HinterlandError


class TooLarge(HinterlandError):
    """The input is beyond a limit. `fault` names the cell, where a single one is to blame."""

    def __init__(self, message: str, fault: Fault | None = None) -> None:
        super().__init__(message)
        self.fault = fault


@dataclass(frozen=True)
class Limit:
    most: int
    what: str

    def check(self, amount: float, whose: object) -> None:
        if amount > self.most:
            raise TooLarge(f"{whose} {self._excess(amount)}")

    def passed_by(self, cell: Fault, amount: float) -> TooLarge:
        """The error for an amount beyond the limit that this cell causes."""
        fault = replace(cell, message=f"{cell.message}, so the input {self._excess(amount)}")
        return TooLarge(str(fault), fault)

    def _excess(self, amount: float) -> str:
        return f"is too large: it has {amount:,.0f} {self.what}, and the limit is {self.most:,}."


FILE_BYTES = Limit(300_000_000, "bytes in a workbook or CSV file")
UNPACKED_BYTES = Limit(1_500_000_000, "bytes in a workbook once unpacked")
SWELLING = Limit(200, "bytes unpacked per byte of a workbook that unpacks to over 50 MB")
ROWS = Limit(2_000_000, "rows in a table")
COLUMNS = Limit(1000, "columns in a table")
CELLS = Limit(30_000_000, "cells from A1 to the last used row and column")
CELL_LENGTH = Limit(32_767, "characters in a cell")
SHEET_TEXT = Limit(500_000_000, "characters in a sheet")
HORIZON_DAYS = Limit(3660, "days from the first departure to the last")
WAGON_TYPES = Limit(500, "wagon types")
SHIPMENT_TYPES = Limit(1000, "shipment types")
WAGONS_PER_TRAINSET = Limit(1000, "wagons of one type in a trainset")
COMBINATIONS = Limit(5000, "combinations in a loading scheme")
WEIGHT_LIMITS = Limit(10_000, "different weight limits in loading schemes")
OPTIONS = Limit(30_000_000, "pairs of a shipment and a service in its window")
MODEL_CELLS = Limit(
    200_000_000, "entries in one array of the model, such as connections × wagon types × shipment types"
)
YARDS = Limit(8000, "yards")
YARD_CELLS = Limit(10_000_000, "days × yards × wagon types")
YARD_TURNS = Limit(10_000_000, "days × pairs of links that meet at a yard")
WAGON_PAIRS = Limit(10_000_000, "pairs of a supply and a demand of one wagon type")
WEEK_DAYS = Limit(366, "days of wagon supply and demand")
ORDER_TRIPS = Limit(20_000_000, "orders × trips")
SCENARIO_CELLS = Limit(10_000_000, "delay scenarios × orders and trips")
SCENARIO_OPTIONS = Limit(10_000_000, "delay scenarios × pairs of an order and a trip that it could ride")
PORTS = Limit(200, "ports on a waterway")
CYCLE_DAYS = Limit(366, "days in a barge cycle")
DEPOT_PERIODS = Limit(10_000, "periods of container depots")
POOL_PERIODS = Limit(2_000_000, "periods × pools")
LANE_PERIODS = Limit(20_000_000, "periods × lanes between pools")
RUNS = Limit(100_000, "runs in a sweep or a study")
DRAYAGE_PLACES = Limit(3000, "jobs, depots and terminals in drayage")
DRAYAGE_TERMINALS = Limit(100, "terminals in drayage")
DRAYAGE_DEPOTS = Limit(100, "truck depots")
DRAYAGE_DAYS = Limit(31, "days from the first opening of a truck depot to the last closing")

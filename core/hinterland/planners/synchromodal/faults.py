"""What can be wrong with the input beyond what its declarations say."""

from collections.abc import Iterator

import numpy as np

from hinterland.errors import Fault, quote
from hinterland.planners.synchromodal.problem import slots_in
from hinterland.planners.synchromodal.tables import BASE
from hinterland.planners.verdict import rows_of
from hinterland.tables.table import Tables


def input_faults(tables: Tables) -> Iterator[Fault]:
    trips = tables["trips"]
    scenarios = tables["delay_scenarios"]
    delays = tables["delays"]
    for row in rows_of(trips["later_slots"] != ""):
        found = quote(trips["later_slots"][row])
        slots = slots_in(trips["later_slots"][row])
        if np.isnat(slots).any():
            expected = 'expected dates and times joined by /, as in "2027-03-01T18:00/2027-03-02T06:00"'
            yield trips.fault(row, "later_slots", f"found {found}; {expected}")
        elif (np.diff(slots, prepend=trips["departure"][row]) <= np.timedelta64(0)).any():
            yield trips.fault(row, "later_slots", f"found {found}; expected rising times after the departure")
    for row in rows_of(scenarios["weight"] == 0):
        yield scenarios.fault(row, "weight", 'found "0"; expected a number above 0')
    for row in rows_of(delays["delay_scenario"] == BASE):
        yield delays.fault(row, "delay_scenario", f"found {quote(BASE)}, which has no delays; expected another")

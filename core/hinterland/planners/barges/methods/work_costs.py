"""What each piece of the methods charges to the budget: about its seconds on one core, from its size alone."""

ANNEALING_STEP = 4.8e-7
KERNEL_CALL = 5e-5
"""Handing the state of a search to a kernel."""


def of_building_mip(voyages: int, columns: int) -> float:
    return 2e-3 + 1.3e-3 * voyages + 4e-6 * columns


def of_building_annealer(parcels: int) -> float:
    return 5e-4 + 3e-5 * parcels


def of_changing_design(voyages: int) -> float:
    """Changing a line's design and passing it to the linear programme, whose run is charged by itself."""
    return 1e-4 + 4e-5 * voyages


def of_checking(rows: int) -> float:
    """Writing a plan as tables, and checking those."""
    return 1.6e-3 + 2e-5 * rows

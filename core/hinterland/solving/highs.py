"""Linear and mixed-integer programmes given as arrays, solved by HiGHS within a budget."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_array

from hinterland.solving.budget import Budget
from hinterland.solving.highs_runs import USUAL_OPTIONS, checked, has_solution, run_within, set_options
from hinterland.solving.subprocess_runs import run_in_subprocess
from hinterland.tables.arrays import Array, Floats, Ints

INFINITY = float("inf")
Start = tuple[Ints, Floats]
_MOST_COLUMNS_IN_A_THREAD = 8000
_GRACE_S = 0.3
"""For a child process to send its last solution."""


@dataclass(frozen=True)
class Solution:
    values: Floats | None
    """None if no solution was found in time."""
    objective: float
    bound: float
    """Proven; infinite when nothing is."""
    optimal: bool
    duals: Floats
    """Of a linear programme: what one more unit of each row's limit would gain."""
    reduced_gains: Floats
    """And one more unit of each column's bound."""
    is_infeasible: bool = False


class Model(NamedTuple):
    """A programme as HiGHS takes it: arrays per column, arrays per row, and the matrix column by column."""

    gain: Floats
    lower: Floats
    upper: Floats
    at_least: Floats
    at_most: Floats
    column_starts: Array
    rows: Array
    values: Floats
    whole: Array
    start: Start | None


class Programme:
    """A maximisation, built from whole arrays of columns, rows and entries at a time."""

    def __init__(self) -> None:
        self.column_count = self.row_count = 0
        self._columns: list[list[Array]] = []
        self._rows: list[list[Array]] = []
        self._entries: list[list[Array]] = []

    def add_columns(
        self, gain: ArrayLike, lower: ArrayLike = 0.0, upper: ArrayLike = INFINITY, *, whole: ArrayLike = False
    ) -> Ints:
        """The numbers of the new columns, in the shape of the arguments."""
        shape = _append(self._columns, gain, lower, upper, whole)
        self.column_count += int(np.prod(shape))
        return np.arange(self.column_count - np.prod(shape, dtype=int), self.column_count).reshape(shape)

    def add_rows(self, *, at_least: ArrayLike = -INFINITY, at_most: ArrayLike = INFINITY) -> Ints:
        """The numbers of the new rows, in the shape of the arguments."""
        shape = _append(self._rows, at_least, at_most)
        self.row_count += int(np.prod(shape))
        return np.arange(self.row_count - np.prod(shape, dtype=int), self.row_count).reshape(shape)

    def add_entries(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1.0) -> None:
        """The three are broadcast together. Entries in the same place add up."""
        _append(self._entries, rows, columns, values)

    def solve(
        self,
        budget: Budget,
        *,
        gap: float = 0.0,
        start: Floats | Start | None = None,
        fixed: Start | None = None,
        above: float | None = None,
        in_subprocess: bool = False,
        **options: Any,
    ) -> Solution:
        """`start` holds values for the first columns, or some columns and their values; HiGHS completes it.

        An integer programme looks only for solutions `above` a value, if one is given. With `in_subprocess`, a large
        model is solved in a process of its own, so that Stop and the deadline are kept.
        """
        if not self.column_count:
            return Solution(np.zeros(0), 0.0, 0.0, True, np.zeros(self.row_count), np.zeros(0))
        if budget.expired:
            return _nothing(self.row_count, self.column_count)
        if isinstance(start, np.ndarray):
            start = (np.arange(len(start)), start)
        model = self.model()._replace(start=start)
        if fixed:
            columns, values = fixed
            model.lower[columns] = model.upper[columns] = values
        options["mip_rel_gap"] = gap
        if above is not None:
            options["objective_bound"] = -above
        is_large = self.column_count > _MOST_COLUMNS_IN_A_THREAD
        if in_subprocess and is_large and not budget.clock.counts_work:
            solution = solve_in_subprocess(model, budget, options)
        else:
            solution = run(model, budget, options)
        if above is None:
            return solution
        return replace(solution, bound=above if solution.is_infeasible else max(solution.bound, above))

    def relaxed(self, budget: Budget) -> Solution:
        """Without the demand for whole numbers, and without a basis: the quickest way to a bound."""
        if budget.expired or not self.column_count:
            return self.solve(budget)
        model = self.model()
        return run(model._replace(whole=0 * model.whole), budget, {"solver": "ipm", "run_crossover": "choose"})

    def model(self) -> Model:
        gain, lower, upper, whole = _joined(self._columns, 4)
        at_least, at_most = _joined(self._rows, 2)
        rows, columns, values = _joined(self._entries, 3)
        places = (rows.astype(np.int32), columns.astype(np.int32))
        matrix = csc_array((values, places), shape=(self.row_count, self.column_count))
        matrix.eliminate_zeros()
        return Model(
            gain,
            lower,
            upper,
            at_least,
            at_most,
            matrix.indptr,
            matrix.indices,
            matrix.data,
            whole.astype(np.int32),
            None,
        )


class Relaxation:
    """A programme without its demand for whole numbers, to be solved again and again with some columns fixed."""

    def __init__(self, programme: Programme) -> None:
        model = programme.model()
        self._lower = model.lower
        self._upper = model.upper
        # HiGHS stops at a cutoff only when it minimises; and a slice that ends in a presolved model would be lost.
        self._highs = _loaded(model._replace(gain=-model.gain, whole=0 * model.whole), {"presolve": "off"})
        checked(self._highs.changeObjectiveSense(highspy.ObjSense.kMinimize), "take the sense of a model")

    def fix(self, columns: Ints, values: Floats) -> None:
        """Within their own bounds."""
        values = np.clip(values, self._lower[columns], self._upper[columns])
        checked(self._highs.changeColsBounds(len(columns), columns.astype(np.int32), values, values), "fix columns")

    def solve(self, budget: Budget, above: float = -INFINITY) -> tuple[float, Floats | None]:
        """The optimum and its values; minus infinity if there is none `above` that, or none in time."""
        highs = self._highs
        if budget.expired:
            return -INFINITY, None
        set_options(highs, objective_bound=-above)
        run_within(highs, budget)
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return -INFINITY, None
        return -highs.getInfo().objective_function_value, np.array(highs.getSolution().col_value)


def solve_in_subprocess(model: Model, budget: Budget, options: dict[str, Any]) -> Solution:
    """HiGHS is deaf for long spells on a large model, and a process can be ended where a thread cannot."""
    # The two processes share the calendar's clock only. The child's deadline holds however long it takes to start.
    deadline = time.time() + budget.left
    last = run_in_subprocess(_serve, (model, deadline, budget.seed, options), budget.fresh(budget.left + _GRACE_S))
    return last or _nothing(len(model.at_least), len(model.gain))


def _serve(tell: Callable[[Solution], None], model: Model, deadline: float, seed: int, options: dict[str, Any]) -> None:
    tell(run(model, Budget.of(max(0.0, deadline - time.time()), seed=seed), options, tell))


def run(
    model: Model, budget: Budget, options: dict[str, Any], tell: Callable[[Solution], None] | None = None
) -> Solution:
    """`tell` hears of every better solution of an integer programme."""
    highs = _loaded(model, options)
    bounds_hold = True
    if model.start is not None:
        columns, values = model.start
        checked(highs.setSolution(len(columns), columns.astype(np.int32), values.astype(np.float64)), "take a start")
        # HiGHS completes a partial start with a smaller model, whose bounds reach us like those of the whole one.
        bounds_hold = bool(np.isin(np.flatnonzero(model.whole), columns).all())
    if tell:
        highs.cbMipImprovingSolution.subscribe(lambda event: tell(_incumbent(event.data_out, bounds_hold)))
    run_within(highs, budget)
    return _solution(highs, bool(model.whole.any()))


def _loaded(model: Model, options: dict[str, Any]) -> Any:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    set_options(highs, **{**USUAL_OPTIONS, **options})
    column_wise = 1
    maximise = -1
    constant = 0.0
    sizes = (len(model.gain), len(model.at_least), len(model.values))
    columns = (model.gain, model.lower, model.upper)
    rows = (model.at_least, model.at_most)
    matrix = (model.column_starts, model.rows, model.values)
    status = highs.passModel(*sizes, column_wise, maximise, constant, *columns, *rows, *matrix, model.whole)
    checked(status, "take a model")
    return highs


def _incumbent(data: Any, bounds_hold: bool) -> Solution:
    objective = data.objective_function_value
    none = np.zeros(0)
    bound = data.mip_dual_bound if bounds_hold and data.mip_dual_bound > objective else INFINITY
    return Solution(np.array(data.mip_solution), objective, bound, False, none, none)


def _nothing(rows: int, columns: int) -> Solution:
    return Solution(None, -INFINITY, INFINITY, False, np.zeros(rows), np.zeros(columns))


def _solution(highs: Any, is_mip: bool) -> Solution:
    info = highs.getInfo()
    solution = highs.getSolution()
    status = highs.getModelStatus()
    optimal = status == highspy.HighsModelStatus.kOptimal
    cut_short = status in (highspy.HighsModelStatus.kTimeLimit, highspy.HighsModelStatus.kInterrupt)
    found = has_solution(highs) and (is_mip or optimal)
    objective = info.objective_function_value if found else -INFINITY
    bound = INFINITY
    if is_mip and (optimal or cut_short) and np.isfinite(info.mip_dual_bound):
        bound = max(info.mip_dual_bound, objective)
    elif optimal:
        bound = objective
    values = np.array(solution.col_value) if found else None
    return Solution(
        values,
        objective,
        bound,
        optimal,
        np.array(solution.row_dual),
        np.array(solution.col_dual),
        status == highspy.HighsModelStatus.kInfeasible,
    )


def _append(parts: list[list[Array]], *arrays: ArrayLike) -> tuple[int, ...]:
    shaped = np.broadcast_arrays(*arrays)
    parts.append([array.astype(np.float64).ravel() for array in shaped])
    return shaped[0].shape


def _joined(parts: list[list[Array]], width: int) -> list[Floats]:
    return [np.concatenate([np.zeros(0), *(part[index] for part in parts)]) for index in range(width)]

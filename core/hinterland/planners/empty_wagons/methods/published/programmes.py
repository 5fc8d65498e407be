"""Solving the integer programmes of one run, and telling the user how each of them ended."""

from collections import Counter
from enum import Enum, auto

from hinterland.planners.empty_wagons.methods import mip
from hinterland.planners.empty_wagons.methods.large_neighbourhood_search import Search, cheapest_insertion
from hinterland.planners.empty_wagons.methods.published.diving import dive
from hinterland.planners.empty_wagons.methods.run import EmptyWagonsRun
from hinterland.planners.empty_wagons.methods.subproblem import Subproblem
from hinterland.planners.empty_wagons.problem import Move
from hinterland.solving.budget import Budget

_LEAST_USEFUL_SECONDS = 0.02
"""In less, a model cannot even be built and handed to HiGHS."""


class _Ending(Enum):
    SOLVED = auto()
    CUT_SHORT = auto()
    OUT_OF_TIME = auto()
    TOO_LARGE = auto()
    INFEASIBLE = auto()


_WHY_NO_PLAN = {
    _Ending.OUT_OF_TIME: "found no usable plan in the time",
    _Ending.TOO_LARGE: f"would have had more than {mip.MOST_COLUMNS:,} variables",
    _Ending.INFEASIBLE: "had no plan that fits the parking",
}


class Programmes:
    """Where a programme gives no plan, our cheapest insertion stands in, so that every day is planned.

    It also stands in for one that was cut short with a dearer plan that leaves more wagons short. The thesis allows no
    shortage, so that would not be a solution of its model.
    """

    def __init__(self, run: EmptyWagonsRun) -> None:
        self._run = run
        self._endings = Counter[_Ending]()
        self._widenings = 0

    def solve(self, subproblem: Subproblem, budget: Budget) -> mip.Answer:
        """The answer always has moves."""
        insertion = cheapest_insertion(subproblem, budget)
        if insertion.cost == 0:  # No programme could do better.
            return mip.Answer(moves=list(insertion.snapshot()), cost=0.0, bound=0.0, is_finished=True)
        answer = mip.Answer()
        if budget.left > _LEAST_USEFUL_SECONDS:
            answer = mip.solve(subproblem, budget, gap=self._run.parameters["ip_gap"], heuristic=dive)
        ending = _ending_of(answer, insertion)
        self._endings[ending] += 1
        self._widenings += max(0, answer.models - 1)
        if ending in _WHY_NO_PLAN:
            return mip.Answer(moves=list(insertion.snapshot()), cost=insertion.cost, bound=answer.bound)
        return answer

    def moves(self, subproblem: Subproblem, budget: Budget) -> list[Move]:
        return self.solve(subproblem, budget).moves or []

    def tell(self) -> None:
        """Put what really ran in the run's note and details."""
        run = self._run
        endings = self._endings
        total = endings.total()
        stand_ins = sum(endings[ending] for ending in _WHY_NO_PLAN)
        run.details |= {
            "programmes": total,
            "programmes_cut_short": endings[_Ending.CUT_SHORT],
            "stand_ins": stand_ins,
            "widenings": self._widenings,
        }

        def subject(count: int) -> str:
            return "The integer programme" if total == 1 else f"{count} of {total} integer programmes"

        if not total:
            run.note("The week costs nothing, so no integer programme was needed.")
        if solved := endings[_Ending.SOLVED]:
            gap = 100 * run.parameters["ip_gap"]
            run.note(f"{subject(solved)} reached {f'a gap of {gap:g}%' if gap else 'the optimum'}.")
        if cut_short := endings[_Ending.CUT_SHORT]:
            run.note(f"{subject(cut_short)} had to stop early, and gave the best plan found by then.")
        for ending, reason in _WHY_NO_PLAN.items():
            if endings[ending]:
                run.note(f"{subject(endings[ending])} {reason}.")
        if stand_ins:
            extent = "The plan is" if stand_ins == total else "Those parts of the plan are"
            run.note(f"{extent} from cheapest insertion, which is not a method of the thesis.")
        if self._widenings:
            or_locks = ", or to keep a lock," if run.week.closed else ""
            times = "once" if self._widenings == 1 else f"{self._widenings} times"
            run.note(f"A model was widened by more sidings for parking{or_locks} {times}.")


def _ending_of(answer: mip.Answer, insertion: Search) -> _Ending:
    if answer.is_finished:
        return _Ending.SOLVED
    if answer.moves is not None:
        is_unusable = answer.cost > insertion.cost and answer.short_wagons > insertion.short_wagons
        return _Ending.OUT_OF_TIME if is_unusable else _Ending.CUT_SHORT
    if answer.is_too_large:
        return _Ending.TOO_LARGE
    return _Ending.INFEASIBLE if answer.is_infeasible else _Ending.OUT_OF_TIME

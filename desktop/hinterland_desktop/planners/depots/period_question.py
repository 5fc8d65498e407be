"""How a form asks for the period in which a move leaves: by its date if there is one, and else by its number."""

from dataclasses import replace

from hinterland.planners.depots.problem import Problem
from hinterland.planners.depots.tables import MOVES
from hinterland.tables.schema import Value
from hinterland_desktop.planners.changes import choice_of, whole
from hinterland_desktop.planners.depots.period_words import all_period_words


class PeriodQuestion:
    """Periods count from 0 here."""

    def __init__(self, problem: Problem) -> None:
        self._dates = all_period_words(problem) if problem.has_dates else []
        self.column = MOVES.column("period")
        if self._dates:
            self.column = choice_of(replace(self.column, label="Leaves", help="When they are sent."), self._dates)

    def answer_for(self, period: int) -> Value:
        return self._dates[min(period, len(self._dates) - 1)] if self._dates else period + 1

    def period_in(self, answer: Value) -> int:
        return self._dates.index(str(answer)) if self._dates else whole(answer) - 1

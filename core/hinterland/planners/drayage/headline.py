"""A day's plan in a dispatcher's figures: jobs left, trucks, km and hours.

The usual costs of an unserved job and of a truck are weights that put jobs before trucks and trucks before km. They are
not money, so the objective is shown only to a user who has replaced both with prices.
"""

from dataclasses import replace
from typing import NamedTuple

from hinterland.planners.drayage.problem import Prices
from hinterland.planners.drayage.tables import DRAYAGE_SETTINGS
from hinterland.planners.scores import LeftToGain, Score, share_left
from hinterland.tables.report import Figure, Style

_SETTINGS = {setting.name: setting for setting in DRAYAGE_SETTINGS}
_PRICES = [_SETTINGS[f"drayage_{what}_cost"] for what in Prices._fields]
_WEIGHTS = _SETTINGS["drayage_unserved_cost"], _SETTINGS["drayage_truck_cost"]


class _Driving(NamedTuple):
    """The figure that the cost of driving is best told in, and the price of one of its units."""

    figure: Figure
    price: float


def is_priced(score: Score) -> bool:
    """Whether the objective is money."""
    return all(score.setting(weight) != weight.default for weight in _WEIGHTS)


def headline(score: Score) -> list[Figure]:
    """A running solve tells only the jobs, the trucks and the driving that has a price."""
    figures = []
    if score.terms:
        figures.append(Figure("Jobs left", score.terms["unserved_jobs"], Style.COUNT, "that no truck serves"))
        figures.append(Figure("Trucks", score.terms["trucks"], Style.COUNT))
    if "distance_km" in score.terms:
        figures += [_km(score.terms["distance_km"]), _hours(score.terms["duration_min"] / 60)]
    if is_priced(score):
        return [*figures, Figure("Cost", score.objective, Style.MONEY, "at the prices in the settings", strong=True)]
    if not score.terms:
        return []
    driving = _driving(score).figure
    by_label = {figure.label: figure for figure in figures}
    by_label[driving.label] = replace(by_label.get(driving.label, driving), strong=True)
    return list(by_label.values())


def left_to_gain(score: Score) -> LeftToGain:
    """In the first of jobs, trucks and driving in which the bound leaves room."""
    if is_priced(score):
        return LeftToGain.of(score)
    if score.bound is None or not score.terms:
        return LeftToGain.unknown(score)
    if score.is_optimal:
        return LeftToGain.nothing()
    prices = _prices(score)
    jobs_left = int(score.terms["unserved_jobs"])
    trucks = int(score.terms["trucks"])
    if score.bound < prices.unserved * jobs_left:
        return _so_many(jobs_left, "job", "it is not proven that these jobs must be left")
    least_cost = score.bound - prices.unserved * jobs_left - prices.truck * trucks
    bounds = score.details.get("bounds")
    if bounds and bounds["unserved_jobs"] == jobs_left:
        if 0 < bounds["trucks"] < trucks:
            fewest = f"proven: fewer than {bounds['trucks']} cannot serve this many jobs"
            return _so_many(trucks - bounds["trucks"], "truck", fewest)
        if bounds["trucks"] == trucks:
            least_cost = max([least_cost, *(s["driving_cost"] for s in bounds["by_fleet"] if s["trucks"] == trucks)])
    return _of_driving(score, least_cost)


def _so_many(count: int, thing: str, note: str) -> LeftToGain:
    return LeftToGain(count, note, Style.COUNT, thing if count == 1 else f"{thing}s")


def _of_driving(score: Score, least_cost: float) -> LeftToGain:
    figure, price = _driving(score)
    assert isinstance(figure.value, int | float)
    least = least_cost / price
    share = share_left(figure.value, least)
    if share is None:
        return LeftToGain.unknown(score)
    unit = figure.label.lower()
    bound = Figure(f"Least {unit}", least, figure.style, "proven, with as many jobs and trucks")
    return LeftToGain(share, "at most, with as many jobs and trucks", unit=f"of {unit}", bound=bound)


def _driving(score: Score) -> _Driving:
    prices = _prices(score)
    cost = score.objective - prices.unserved * score.terms["unserved_jobs"] - prices.truck * score.terms["trucks"]
    if prices.km and not prices.minute:
        return _Driving(_km(cost / prices.km), prices.km)
    if prices.minute and not prices.km:
        return _Driving(_hours(cost / prices.minute / 60), 60 * prices.minute)
    return _Driving(Figure("Driving cost", cost, Style.MONEY, "of km and minutes, at the prices in the settings"), 1.0)


def _km(km: float) -> Figure:
    return Figure("km", km, Style.DECIMAL, "loaded or not")


def _hours(hours: float) -> Figure:
    return Figure("Hours", hours, Style.DECIMAL, "from departure to return")


def _prices(score: Score) -> Prices:
    return Prices(*map(score.setting, _PRICES))

"""The methods on offer, and their parameters."""

from functools import partial

from hinterland.planners.changes import CHANGE_COST
from hinterland.planners.planner import Method
from hinterland.tables.schema import Column, Kind

_choice = partial(Column, kind=Kind.CHOICE)
_number = partial(Column, kind=Kind.NUMBER)
_LOADERS = ("greedy", "sorted", "exact", "relax-fix", "ignore-fix")
_PACKAGE = "hinterland.planners.compositions.methods"

_CONSTRUCTION = (
    _choice(
        "group_score",
        "Choose wagons by",
        "The gain of a whole group of wagons, or its gain per wagon.",
        choices=("profit", "per-wagon"),
        default="per-wagon",
    ),
    _choice(
        "load_score",
        "Choose shipments by",
        "For the greedy loader: their gain, or their gain per kg.",
        choices=("profit", "per-weight"),
        default="profit",
    ),
    _choice("loader", "Loader", "How a wagon is loaded to see what it earns.", choices=_LOADERS, default="greedy"),
    _choice(
        "difficulty",
        "Difficulty",
        "For the sorted loader: whether a shipment's ease is divided by its revenue per kg.",
        choices=("plain", "per-value"),
        default="plain",
    ),
    _number(
        "loader_time_limit", "Time per MILP", "For exact, relax-fix and ignore-fix.", unit="s", default=1, minimum=0.01
    ),
    _number(
        "window_h",
        "Window",
        "For relax-fix and ignore-fix: the hours solved exactly at once.",
        unit="h",
        default=96,
        minimum=1,
    ),
    _number(
        "fix_h",
        "Fixed per step",
        "The first hours of the window, which are then kept.",
        unit="h",
        default=96,
        minimum=1,
    ),
)
_RELOAD = Column(
    "reload",
    "Reload",
    "For a MILP loader: keep the greedy loader's plan if it is better, then load each wagon again.",
    Kind.YES_NO,
    default="yes",
)
_ALPHA = _number(
    "alpha", "Alpha", "Any group that scores this share of the best may be picked.", default=0.9, maximum=1
)
_GENETIC = (
    Column(
        "population",
        "Population",
        "Fewer if making them takes over a fifth of the time.",
        Kind.WHOLE,
        default=100,
        minimum=2,
        maximum=10_000,
    ),
    _number("elite", "Elite", "The share that lives on unchanged.", default=0.1, maximum=1),
    _number("crossover", "Crossover", "The share bred from two parents.", default=0.8, maximum=1),
    _number(
        "mutation",
        "Mutation",
        "The share changed from one elite parent. The three add up to 1.",
        default=0.1,
        maximum=1,
    ),
    Column("biased", "Biased", "Whether one parent of a crossover comes from the elite.", Kind.YES_NO, default="yes"),
    Column(
        "complete",
        "Complete offspring",
        "Whether each bred plan gets further wagons while they pay. The thesis adds none.",
        Kind.YES_NO,
        default="yes",
    ),
    _choice(
        "mutation_loader",
        "Mutation loader",
        "Loads the wagon that a mutation moves.",
        choices=_LOADERS,
        default="greedy",
    ),
)

METHODS = (
    Method(
        "auto",
        "Best plan",
        "Finds the best plan it can in the time given, and proves how much could still be gained.",
        f"{_PACKAGE}.auto.solve:solve",
        (CHANGE_COST,),
    ),
    Method(
        "load-only",
        "Keep the wagons, load them",
        "Keeps the compositions of the plan it starts from, or else today's, and loads them as well as it can.",
        f"{_PACKAGE}.load_only:load_only",
        values_start=True,
    ),
    Method(
        "greedy",
        "Greedy (thesis)",
        "Adds the best group of wagons until none pays.",
        f"{_PACKAGE}.published.greedy:greedy",
        (*_CONSTRUCTION, _RELOAD),
    ),
    Method(
        "random-greedy",
        "Random greedy (thesis)",
        "Builds plans with some chance in their choices until the time is up, and keeps the best.",
        f"{_PACKAGE}.published.greedy:random_greedy",
        (*_CONSTRUCTION, _ALPHA),
    ),
    Method(
        "genetic",
        "Genetic (thesis)",
        "Breeds a population of random greedy plans until the time is up.",
        f"{_PACKAGE}.published.genetic:genetic",
        (*_GENETIC, _ALPHA, *_CONSTRUCTION),
    ),
)

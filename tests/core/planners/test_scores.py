"""Headlines, and what is left to gain."""

import pytest

import hinterland
from hinterland.api.planning import with_bound
from hinterland.api.plans import run_of, score_of
from hinterland.planners.scores import LeftToGain, Score, change_words, headline_words
from hinterland.solving.budget import Progress
from hinterland.tables.report import Figure, Style
from hinterland.tables.settings import with_settings
from tests.support.cases import PLANNER
from tests.support.drayage import APART, BEST, DRAYAGE, road, routes

TRUCK = 100_000
JOB = 10_000_000


@pytest.mark.parametrize(
    ("objective", "bound", "words"),
    [
        (21_562, 22_722, "≤ 5.4%"),
        (15_563_191, 23_560_843, "≤ 51.4%"),
        (1000, 1009, "≤ 0.9%"),
        (0.1 + 0.2, 0.33, "≤ 10.0%"),
        (1e12, 1e12 + 1, "≤ 0.1%"),
        (200, 150, "≤ 25.0%"),
        (-200, -150, "≤ 25.0%"),
        (46_019, 0, "no bound yet; solve longer"),
        (0, 4.2, "≤ 5"),
        (-12, 0, "≤ 12"),
        (10, None, "no bound yet; solve longer"),
    ],
)
def test_left_to_gain_is_a_share_of_the_plans_own_value_rounded_upward(objective, bound, words):
    assert PLANNER.left_to_gain(Score(objective, bound=bound, sought_bound=True)).words() == words


def test_only_a_solve_that_seeks_a_bound_is_told_to_run_longer():
    assert LeftToGain.of(Score(10)).words() == "no bound; solve again"
    assert LeftToGain.of(Score(10, breaks_rules=True, sought_bound=True)).words() == "no bound"


def test_a_difference_shows_no_noise_of_floats():
    before, after = (Figure("Mean wait", value, Style.PLAIN) for value in (0.02, 0.3))
    assert change_words([before], [after], lambda value, _: repr(value)) == "Mean wait +0.28"


def checked(text, case=None):
    return hinterland.check("drayage", case or road(), routes(text))


def test_drayage_leads_with_jobs_trucks_km_and_hours_and_shows_no_weight_as_money():
    best = checked(BEST)
    headline = DRAYAGE.headline(Score.of(best))
    hours = best.terms["duration_min"] / 60
    assert headline_words(headline) == f"Jobs left 0, Trucks 1, km 70.0, Hours {hours:.1f}"
    assert change_words(DRAYAGE.headline(Score.of(checked(APART))), headline).startswith("Trucks -1, km -")
    assert change_words(headline, headline) == "km unchanged"
    bounded = with_bound(best, TRUCK + 63)
    summary = DRAYAGE.summary(DRAYAGE.read(DRAYAGE.problem(road()), best.plan), bounded)
    assert max(figure.value for figure in summary.figures if isinstance(figure.value, int | float)) == 70
    assert "≤ 10.0% of km" in [figure.value for figure in summary.figures]
    assert bounded.to_json()["gap"] == pytest.approx(7 / (TRUCK + 70))


@pytest.mark.parametrize(
    ("jobs_left", "bound", "fewest_trucks", "words"),
    [
        (0, 3 * TRUCK + 380, 3, "≤ 5.0% of km"),
        (0, 1 * TRUCK + 380, 1, "≤ 2 trucks"),
        (1, 3 * TRUCK + 380, 3, "≤ 1 job"),
        (1, JOB + 3 * TRUCK + 300, 3, "≤ 25.0% of km"),
    ],
)
def test_drayage_tells_the_first_thing_in_which_there_is_room(jobs_left, bound, fewest_trucks, words):
    terms = {"unserved_jobs": jobs_left, "trucks": 3, "distance_km": 400, "duration_min": 600}
    details = {"bounds": {"unserved_jobs": jobs_left, "trucks": fewest_trucks, "by_fleet": []}}
    score = Score(jobs_left * JOB + 3 * TRUCK + 400, terms, bound=bound, details=details)
    assert DRAYAGE.left_to_gain(score).words() == words


def test_a_running_drayage_solve_is_told_in_the_same_figures():
    progress = Progress("Searching", 1.0, JOB + 2 * TRUCK + 55, terms={"unserved_jobs": 1, "trucks": 2})
    assert headline_words(DRAYAGE.headline(DRAYAGE.score_so_far(progress, {}))) == "Jobs left 1, Trucks 2, km 55.0"


def test_real_prices_are_money_even_after_the_settings_have_changed_again():
    priced = with_settings(road(), {"drayage_unserved_cost": 500, "drayage_truck_cost": 300})
    stored = run_of(checked(BEST, priced)).result
    assert headline_words(DRAYAGE.headline(score_of(stored, road()))).endswith("Cost 370.00")

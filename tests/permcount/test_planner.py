"""The planner by itself: its walks are made up, so no clock has a say."""

import math
from itertools import pairwise

import pytest

from permcount.planner import Planner, unmirrored
from permcount.stages import Cost, TooDear
from permrun.budget import Budget, OutOfBudget

from helpers import basis

PATTERNS = basis("1342")


def plan(n, states_of, may_turn=True, memory=1 << 40, finished=None, armed_image=None):
    """Return the stages that were walked to their end, on the way to length n."""
    planner = Planner(PATTERNS, may_turn, Budget(memory=memory), memory)
    finished = [] if finished is None else finished

    def walk(stage):
        states = states_of(stage)
        if states > stage.most_states:
            raise TooDear
        finished.append(stage)
        armed = states if stage.oriented == armed_image else 0
        return Cost(stage.length, states, seconds=states * 1e-6, memory=states * 10, armed=armed)

    while not finished or finished[-1].length < n:
        planner.run_stage(planner.next_length(n, 30, hopeful=True), n, walk)
    return finished


def test_the_last_stage_is_most_of_the_work_and_no_stage_is_a_leap():
    lengths = [stage.length for stage in plan(30, lambda stage: 2**stage.length, may_turn=False)]
    assert lengths[-1] == 30 and sum(2**length for length in lengths) < 1.2 * 2**30
    assert all(2 ** (b - a) <= 32 for a, b in pairwise(lengths))


@pytest.mark.parametrize("cheapest", unmirrored(PATTERNS))
def test_the_cheapest_image_is_found_unless_the_image_is_fixed(cheapest):
    def states_of(stage):
        return 2**stage.length * (1 if stage.oriented == cheapest else 5)

    assert plan(25, states_of)[-1].oriented == cheapest
    assert {stage.oriented for stage in plan(25, states_of, may_turn=False)} == {PATTERNS}


def test_a_stage_far_dearer_than_forecast_gives_way_to_a_shorter_one():
    def states_of(stage):
        return 2**stage.length * 100 ** max(stage.length - 14, 0)

    lengths = [stage.length for stage in plan(18, states_of, may_turn=False, memory=1 << 60)]
    assert 15 in lengths and lengths[-1] == 18


def test_a_count_that_cannot_fit_is_refused_with_the_length_that_can():
    with pytest.raises(OutOfBudget, match=r"length 60 will not fit .* length 29 should"):
        plan(60, lambda stage: 2**stage.length, memory=8 << 30)


def test_an_image_that_starts_dearer_but_grows_more_slowly_is_chosen():
    slow = unmirrored(PATTERNS)[-1]

    def states_of(stage):
        return int(2.2 * 1.96**stage.length if stage.oriented == slow else 2.04**stage.length)

    assert plan(25, states_of)[-1].oriented == slow


def test_a_few_states_fewer_do_not_repay_arming():
    def states_of(stage):
        return 2**stage.length * (4 if stage.oriented == PATTERNS else 5)

    assert plan(25, states_of)[-1].oriented == PATTERNS
    assert plan(25, states_of, armed_image=PATTERNS)[-1].oriented != PATTERNS


def test_steady_growth_is_refused_before_the_dear_walks():
    finished = []
    with pytest.raises(OutOfBudget, match="length 36 will not fit"):
        plan(36, lambda stage: int(1.9**stage.length), memory=int(8 * 1.9**36), finished=finished)
    assert max(stage.length for stage in finished) < 30


@pytest.mark.parametrize(
    ("n", "states"),
    [
        (36, lambda n: 1.9**n * (1 + n % 2 / 20)),
        (36, lambda n: 1.5**n * n**3),
        (90, lambda n: math.exp(3 * math.sqrt(n))),
        (300, lambda n: n**5),
    ],
    ids=["by parity", "slowing", "stretched", "polynomial"],
)
def test_a_count_that_just_fits_is_not_refused(n, states):
    stages = plan(n, lambda stage: int(states(stage.length)), memory=int(10.1 * states(n)))
    assert stages[-1].length == n

"""Controllers for many robots: a right one for each goal, and wrong ones that mostly differ from it by one mistake.

    python3 many_controllers.py NAME

RIGHT and WRONG give each name's rule and the flags of its model. Points are complex numbers, and the robot is at 0.
"""

import cmath
import json
import sys
from collections import Counter

from many_controller_parts import (
    PATTERN,
    ad,
    apart,
    around_mean,
    aside,
    between,
    centre_of,
    circle,
    cog,
    collinear,
    down_right,
    exact_ties,
    farthest,
    forgets_isosceles,
    form,
    gather,
    go_to_centre,
    has_robot_at_centre,
    has_square,
    heights,
    is_blocked,
    is_central,
    is_inside,
    lone_or_mean,
    mean,
    median,
    mutual_visibility,
    near,
    nearest,
    nearly_on_rim,
    radial,
    regular,
    rightmost,
    rough_weber_point,
    thin,
    to_rim,
    to_twin_tower,
    tower_or_centre,
    trim,
    unless,
    width,
    within_discs,
)

RIGHT, WRONG = {}, {}
# These are wrong, but have no loop that closes.
ENDLESS = {"circle/overshoots", "mutual-visibility/never_rests", "converge/leaves_itself_out"}


def add(table, goal, flags, **rules):
    table.update({f"{goal}/{name}": (rule, flags.split()) for name, rule in rules.items()})


# Gathering


SSYNC = "--robots 5 --timing ssync --compass none --mirrored random"
add(RIGHT, "gather", f"{SSYNC} --rigid", right=gather)
add(
    WRONG,
    "gather",
    f"{SSYNC} --rigid",
    nearest=nearest,
    farthest=farthest,
    mean=lambda others: mean([0, *others]),
    circle_centre=lambda others: circle.smallest_circle([0, *others])[0],
    rightmost=rightmost,
    first_tallest=lambda others: Counter([0, *others]).most_common(1)[0][0],
    forgets_itself=lambda others: gather(others, counts_itself=False),
    rim_goes_first=lambda others: gather(others, inside_goes_first=False),
    stuck_on_line=unless(lambda others: collinear(others) and heights(others) == [1] * 5, gather),
    stuck_in_polygon=unless(regular, gather),
    stuck_with_square=unless(lambda others: heights(others)[-1] == 1 and has_square(others), gather),
    stuck_when_thin=unless(lambda others: heights(others)[-1] == 1 and thin(others), gather),
    swaps_equal_towers=unless(lambda others: heights(others) == [1, 2, 2], gather, to_twin_tower),
    absolute_tolerance=unless(lambda others: width(others) < 1e-7, gather),
    short_steps=lambda others: (way := gather(others)) / max(1, abs(way)),
    nearly_arrives=lambda others: 0.999 * gather(others),
)
add(WRONG, "gather", f"{SSYNC} --rigid --robots 4", even_split=gather)
UNEVEN = f"{SSYNC} --rigid --starts uneven"
add(WRONG, "gather", f"{UNEVEN} --robots 6", forgets_isosceles=forgets_isosceles)
add(WRONG, "gather", f"{SSYNC} --rigid --starts distinct --robots 6", tower_or_centre=tower_or_centre)
add(WRONG, "gather", f"{UNEVEN} --robots 3", exact_ties=exact_ties)
add(WRONG, "gather", "--robots 3 --timing async --compass none", rough_weber_point=rough_weber_point)
add(WRONG, "gather", f"{SSYNC} --rigid --multiplicity weak", weak_sight=gather)
add(WRONG, "gather", "--robots 5 --timing async --mirrored random", handed=rightmost)
add(WRONG, "gather", "--robots 5 --timing ssync --phi 1", trusts_compass=rightmost)
add(WRONG, "gather", f"{SSYNC} --starts distinct", distinct_nearest=nearest, distinct_farthest=farthest)

# Gathering with the crashed robot too. Robots that move together go on until they stand on it.

CRASH = "--robots 4 --timing fsync --rigid --goal gather-all --fault crash"


add(RIGHT, "gather-all", CRASH, right=lone_or_mean)
add(
    WRONG,
    "gather-all",
    CRASH,
    tallest=gather,
    rightmost=rightmost,
    mean=lambda others: mean([0, *others]),
    nearest=nearest,
    farthest=farthest,
    circle_centre=lambda others: circle.smallest_circle([0, *others])[0],
    halfway=lambda others: lone_or_mean(others) / 2,
    overshoots=lambda others: 2 * lone_or_mean(others),
    stuck_in_square=unless(regular, lone_or_mean),
    stuck_in_pairs=unless(lambda others: heights(others) == [2, 2], lone_or_mean),
    only_rightwards=unless(lambda others: heights(others) == [1, 3] and farthest(others).real < 0, lone_or_mean),
    not_straight_up=unless(lambda others: heights(others) == [1, 3] and farthest(others).real == 0, lone_or_mean),
)
add(
    WRONG,
    "gather-all",
    "--phi 20 --goal gather-all --fault crash",
    ad=lambda others: complex(*ad.decide(others[0].real, others[0].imag, 20)[1]),
)

# Convergence


CONVERGE = "--robots 5 --timing async --compass none --converge 1e-3"
LINE = "--timing ssync --k 2 --converge 1e-3 --starts line --fault byzantine"
add(RIGHT, "converge", CONVERGE, right=cog)
add(RIGHT, "converge", f"{LINE} --robots 4", trim=trim(1))
add(
    WRONG,
    "converge",
    CONVERGE,
    nearest=nearest,
    half_to_nearest=lambda others: min(others, key=abs) / 2,
    farthest=farthest,
    mean_of_others=lambda others: mean(apart(others) or [0]),
    overshoots=lambda others: 1.6 * cog(others),
    spirals=lambda others: cog(others) * 1j,
    local_median=median,
    stuck_in_polygon=unless(regular, cog),
    stuck_around_centre=unless(has_robot_at_centre, cog),
    absolute_tolerance=unless(lambda others: width(others) < 1e-9, cog),
    tower_stays=unless(lambda others: others.count(0) >= 1, cog),
)
add(WRONG, "converge", f"{CONVERGE} --robots 3", leaves_itself_out=mean)
add(WRONG, "converge", f"{CONVERGE} --robots 6", two_nearest=lambda others: cog(sorted(others, key=abs)[:2]))
add(WRONG, "converge", f"{LINE} --robots 4", byzantine_mean=lambda others: cog(others).real, byzantine_no_trim=trim(0))
add(WRONG, "converge", f"{LINE} --robots 5", byzantine_median=trim(2))
add(WRONG, "converge", f"{LINE} --robots 3", one_of_three=trim(1))
add(WRONG, "converge", f"{LINE} --robots 4 --fault byzantine", one_too_many=trim(1))
add(WRONG, "converge", f"{LINE} --robots 6 --fault byzantine", two_of_six=trim(2))

# Keeping sight


SIGHT = "--robots 5 --visibility 1 --keep connected"
FREE_SIGHT = f"{SIGHT} --timing ssync --compass none --converge 1e-3"
add(RIGHT, "connected", FREE_SIGHT, right=go_to_centre)
add(RIGHT, "connected", f"{SIGHT} --timing async", down_right=down_right)
add(
    WRONG,
    "connected",
    FREE_SIGHT,
    mean=lambda others, sight: cog(others),
    no_discs=lambda others, sight: centre_of(others),
    past_centre=lambda others, sight: 1.2 * centre_of(others),
    wide_discs=lambda others, sight: within_discs(centre_of(others), others, sight, 0.55),
    farthest_disc=lambda others, sight: within_discs(cog(others), [farthest(others)], sight),
    nearest_discs=lambda others, sight: within_discs(cog(others), sorted(others, key=abs)[:3], sight),
)
add(WRONG, "connected", f"{SIGHT} --timing async --compass none --converge 1e-3", stale_discs=go_to_centre)
add(
    WRONG, "connected", "--robots 5 --visibility 1 --timing async --compass none --converge 1e-3", for_good=go_to_centre
)
add(
    WRONG,
    "connected",
    f"{SIGHT} --timing async",
    no_diagonal=lambda others, sight: down_right(others, sight, depth=0),
    shallow=lambda others, sight: down_right(others, sight, depth=0.9),
    deep=lambda others, sight: down_right(others, sight, depth=1.5),
)
add(WRONG, "connected", f"{SIGHT} --timing ssync --fault compass:until=20", late_compass=down_right)
add(WRONG, "connected", f"{SIGHT} --timing ssync --mirrored random", handed=down_right)

# Circle formation, and keeping apart


CIRCLE = f"{SSYNC} --goal circle"
add(RIGHT, "circle", f"{CIRCLE} --keep apart", right=circle.decide)
add(
    WRONG,
    "circle",
    CIRCLE,
    stays=lambda others: 0,
    gathers=gather,
    around_mean=around_mean,
    centre_stays=unless(is_central, circle.decide),
    blocked_stays=unless(is_blocked, circle.decide),
    loose_tolerance=unless(nearly_on_rim, circle.decide),
    stuck_on_line=unless(collinear, circle.decide),
    stuck_with_square=unless(has_square, circle.decide),
    stuck_when_thin=unless(thin, circle.decide),
    overshoots=lambda others: 2 * circle.decide(others),
    keeps_turning=unless(
        lambda others: not is_inside(others), circle.decide, lambda others: centre_of(others) * (1 - 1j)
    ),
    absolute_tolerance=unless(lambda others: abs(circle.decide(others)) < 1e-9, circle.decide),
)
add(
    WRONG,
    "apart",
    f"{CIRCLE} --keep apart",
    radial=radial,
    through_centre=to_rim(lambda others, centre: centre),
    own_x_axis=to_rim(lambda others, centre: 1),
    beside_nearest=to_rim(lambda others, centre: nearest(others) - centre),
    opposite_mean=to_rim(lambda others, centre: centre - cog(others)),
    centre_on_x_axis=unless(is_central, circle.decide, lambda others: abs(farthest(others))),
    passes_blocker=unless(is_blocked, circle.decide, radial),
    widest_gap=to_rim(
        lambda others, centre: cmath.rect(1, circle.middle_of_widest_gap([cmath.phase(p - centre) for p in others]))
    ),
)
add(
    WRONG,
    "apart",
    "--robots 5 --timing async --compass none --converge 1e-3 --keep apart",
    mean=cog,
    half_to_farthest=lambda others: farthest(others) / 2,
    third_to_mean=lambda others: cog(others) / 3,
    aside=lambda others: cog(others) * (0.5 + 0.2j),
)

# Mutual visibility


VISIBLE = f"{SSYNC} --obstruction --goal mutual-visibility"
step_aside = mutual_visibility.decide
add(RIGHT, "mutual-visibility", f"{VISIBLE} --keep apart", right=step_aside)
add(
    WRONG,
    "mutual-visibility",
    VISIBLE,
    stays=lambda others: 0,
    gathers=gather,
    along_line=aside(lambda others, a, b: (a + b) / 2),
    own_y_axis=aside(lambda others, a, b: 0.25j * abs(nearest(others))),
    to_mean=aside(lambda others, a, b: cog(others)),
    from_nearest=aside(lambda others, a, b: -nearest(others) / 4),
    onto_nearest=aside(lambda others, a, b: nearest(others)),
    only_on_one_line=unless(lambda others: len(between(others)) > 1, step_aside),
    only_off_middle=unless(lambda others: any(near(a, -b, abs(a)) for a, b in between(others)), step_aside),
    only_seeing_three=unless(lambda others: len(others) < 3, step_aside),
    never_rests=lambda others: step_aside(others) or 0.1j * nearest(others),
    absolute_tolerance=unless(lambda others: abs(step_aside(others)) < 1e-9, step_aside),
)

# A pattern, with a common compass. The first and last robots stay, and the others take the places between in order.


SHAPE = "--timing fsync --rigid"
add(RIGHT, "pattern", SHAPE, right=form)
add(
    WRONG,
    "pattern",
    SHAPE,
    stays=lambda others: 0,
    gathers=gather,
    circle=circle.decide,
    other_pattern=lambda others: form(others, [0, 1, 2.01, 1j, 3 + 2j]),
    loose_tolerance=lambda others: form(others, tolerance=0.05),
    overshoots=lambda others: 2 * form(others),
    stuck_on_line=unless(collinear, form),
    stuck_in_polygon=unless(regular, form),
    stuck_with_square=unless(has_square, form),
    absolute_tolerance=unless(lambda others: abs(form(others)) < 1e-9, form),
)
add(WRONG, "pattern", f"{SHAPE} --compass none", no_compass=form)
add(WRONG, "pattern", f"{SHAPE} --mirrored random", handed=form)


def scenario_of(name):
    """What the flags cannot say."""
    points = [[complex(point).real, complex(point).imag] for point in PATTERN]
    return {"robots": len(PATTERN), "goal": {"pattern": points}} if name.startswith("pattern/") else {}


if __name__ == "__main__":
    decide = (RIGHT | WRONG)[sys.argv[1]][0]
    for line in sys.stdin:
        look = json.loads(line)
        sight = [look["visibility"]] if "visibility" in look else []
        seen = [complex(x, y) for x, y in look["snapshot"]]
        target = complex(decide(seen, *sight) if any(seen) else 0)
        print(json.dumps({"target": [target.real, target.imag]}), flush=True)

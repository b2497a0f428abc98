"""What many_controllers.py is built from. Points are complex numbers, and the robot is at 0."""

import cmath
import itertools
import math
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "examples" / "controllers"))

import ad  # noqa: E402
import circle  # noqa: E402
import mutual_visibility  # noqa: E402

__all__ = ["ad", "mutual_visibility"]  # passed on, since only this file knows where the examples are
PATTERN = [0, 1, 2, 1j, 3 + 2j]


def near(a, b, size):
    return abs(a - b) <= 1e-9 * size


def apart(others):
    return [other for other in others if other]


def mean(points):
    return sum(points) / len(points)


def width(others):
    return max(abs(a - b) for a, b in itertools.combinations([0, *others], 2))


def collinear(points):
    far = max(points, key=abs)
    return bool(far) and all(abs((point / far).imag) < 1e-9 for point in points)


def regular(others):
    points = [0, *others]
    spokes = [point - mean(points) for point in points]
    turn = cmath.rect(1, math.tau / len(points))
    return any(others) and all(any(near(a * turn, b, abs(a)) for b in spokes) for a in spokes)


def has_square(others):
    points, size = list({0, *others}), width(others)
    return any(
        any(near(c, b + 1j * (b - a), size) for c in points) and any(near(d, a + 1j * (b - a), size) for d in points)
        for a, b in itertools.permutations(points, 2)
    )


def has_robot_at_centre(others):
    centre, radius = circle.smallest_circle([0, *others])
    return radius > 0 and any(near(point, centre, radius) for point in [0, *others])


def thin(others):
    """Nearly on a line, which about one random start in a hundred is."""
    a, b = max(itertools.combinations([0, *others], 2), key=lambda pair: abs(pair[0] - pair[1]))
    return a != b and 1e-6 < max(abs(((point - a) / (b - a)).imag) for point in [0, *others]) < 0.08


def unless(condition, rule, instead=lambda others: 0):
    return lambda others, *sight: instead(others) if condition(others) else rule(others, *sight)


def tie_target(points, centre, radius, knows_isosceles=True):
    rim = [point for point in points if near(abs(point - centre), radius, radius)]
    if len(rim) == 3:
        facing = sorted((abs(rim[i - 1] - rim[i - 2]), i) for i in range(3))
        if not near(facing[0][0], facing[2][0], radius):
            return rim[facing[0 if knows_isosceles and near(facing[1][0], facing[2][0], radius) else 2][1]]
    return next((point for point in points if near(point, centre, radius)), centre)


def gather(others, counts_itself=True, target_of=tie_target, inside_goes_first=True):
    heights = Counter([0, *others] if counts_itself else others).most_common()
    if len(heights) == 1 or heights[0][1] > heights[1][1]:
        return heights[0][0]
    points = list({0, *others})
    centre, radius = circle.smallest_circle(points)
    target = target_of(points, centre, radius)
    inside = [p for p in points if not near(abs(p - centre), radius, radius) and not near(p, target, radius)]
    return target if not inside or (0 in inside) == inside_goes_first else 0


def forgets_isosceles(others):
    """With two longest sides, each robot's rounding decides which of them it takes."""
    return gather(others, target_of=lambda *circled: tie_target(*circled, knows_isosceles=False))


def tower_or_centre(others):
    """To the tallest tower, or else to the centre of the smallest circle. Any two robots that meet decide it."""
    towers = Counter([0, *others]).most_common()
    if len(towers) == 1 or towers[0][1] > towers[1][1]:
        return towers[0][0]
    centre, radius = circle.smallest_circle([point for point, _ in towers])
    return next((point for point, _ in towers if near(point, centre, radius)), centre)


def exact_ties(others):
    """Three robots go to the corner that faces the longest side, or to the apex if two sides are equal to the bit."""
    towers = Counter([0, *others]).most_common()
    if len(towers) < 3:
        return towers[0][0]
    corners = [0, *others]
    facing = sorted((abs(corners[i - 1] - corners[i - 2]), i) for i in range(3))
    if facing[0][0] == facing[2][0]:
        return mean(corners)
    return corners[facing[0 if facing[1][0] == facing[2][0] else 2][1]]


def rough_weber_point(others):
    """The point with the least sum of distances, by a few steps of Weiszfeld's method from the robot's own side."""
    points = [0, *others]
    for point in points:
        pull = sum((other - point) / abs(other - point) for other in points if other != point)
        if abs(pull) <= points.count(point) + 1e-9:
            return point
    guess = 0.9 * mean(points)
    for _ in range(40):
        weights = [1 / abs(point - guess) for point in points]
        guess = sum(weight * point for weight, point in zip(weights, points, strict=True)) / sum(weights)
    return guess


def nearest(others):
    return min(apart(others), key=abs, default=0)


def farthest(others):
    return max(others, key=abs, default=0)


def rightmost(others):
    return max([0j, *others], key=lambda point: (point.real, point.imag))


def heights(others):
    return sorted(Counter([0, *others]).values())


def to_twin_tower(others):
    return Counter(apart(others)).most_common(1)[0][0] if 0 in others else 0


def lone_or_mean(others):
    towers = Counter([0, *others]).most_common()
    if len(towers) == 2 and towers[0][1] > towers[1][1]:
        return towers[1][0] if towers[0][0] == 0 else 0
    return mean([0, *others])


def cog(others):
    return mean([0, *others])


def trim(faulty):
    def rule(others):
        xs = sorted(complex(point).real for point in [0, *others])
        return (xs[faulty] + xs[-1 - faulty]) / 2

    return rule


def median(others):
    points = [0j, *others]
    return complex(sorted(p.real for p in points)[len(points) // 2], sorted(p.imag for p in points)[len(points) // 2])


def within_discs(goal, others, sight, share=0.5 - 2**-30):
    if not goal:
        return 0
    heading, most = goal / abs(goal), abs(goal)
    for other in others:
        middle = other / 2 / heading
        most = min(most, middle.real + math.sqrt(max(0, (share * sight) ** 2 - middle.imag**2)))
    return goal if most == abs(goal) else max(most, 0) * heading


def centre_of(others):
    return circle.smallest_circle([0, *others])[0]


def go_to_centre(others, sight):
    return within_discs(centre_of(others), others, sight)


def down_right(others, sight, depth=1.0, widest=0.5):
    if any(p.real < 0 or (p.real == 0 and p.imag > 0) for p in others):
        return 0
    right = min((p.real for p in others if p.real > 0), default=0)
    below = max((p.imag for p in others if p.real == 0 and p.imag < 0), default=0)
    if not right or not below:
        return complex(right, below)
    across = min(right, widest * sight)
    return complex(across, -depth * across**2 / (sight + math.sqrt(max(0, sight**2 - across**2))))


def radial(others):
    centre, radius = circle.smallest_circle([0, *others])
    return 0 if abs(centre) >= radius * (1 - 1e-11) else centre - radius * (centre / abs(centre) if centre else 1)


def around_mean(others):
    centre = cog(others)
    radius = mean([abs(point - centre) for point in [0, *others]])
    return 0 if near(abs(centre), radius, radius) or not centre else centre - radius * centre / abs(centre)


def is_inside(others):
    centre, radius = circle.smallest_circle([0, *others])
    return abs(centre) < radius * (1 - 1e-11)


def is_central(others):
    centre, radius = circle.smallest_circle([0, *others])
    return near(centre, 0, radius)


def is_blocked(others):
    centre = centre_of(others)
    return bool(centre) and any(other and abs(cmath.phase(other / -centre)) < 1e-9 for other in others)


def nearly_on_rim(others):
    centre, radius = circle.smallest_circle([0, *others])
    return abs(centre) > 0.999 * radius


def to_rim(direction):
    def rule(others):
        centre, radius = circle.smallest_circle([0, *others])
        way = direction(others, centre)
        return centre + radius * way / abs(way) if is_inside(others) and way else radial(others)

    return rule


def between(others):
    return [(a, b) for a, b in itertools.combinations(apart(others), 2) if abs(cmath.phase(-a / b)) < 1e-9]


def aside(way):
    return lambda others: way(others, *between(others)[0]) if between(others) else 0


def order(point):
    return point.real, point.imag


def places_for(points, pattern=PATTERN):
    shape = sorted(map(complex, pattern), key=order)
    return [points[0] + (place - shape[0]) / (shape[-1] - shape[0]) * (points[-1] - points[0]) for place in shape]


def form(others, pattern=PATTERN, tolerance=1e-11, key=order):
    points = sorted([0j, *others], key=key)
    a, b = max(itertools.combinations(points, 2), key=lambda pair: round(abs(pair[0] - pair[1]) / width(others), 9))
    line = [a, *(point for point in points if point not in (a, b)), b]
    places = places_for(line, pattern)
    free = [place for place in places if all(abs(place - point) > tolerance * abs(a - b) for point in points)]
    astray = [point for point in line if all(abs(place - point) > tolerance * abs(a - b) for place in places)]
    return free[astray.index(0)] if 0 in astray else 0

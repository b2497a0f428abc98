"""A controller made from its one argument, a JSON object. tests/e2e/generated_algorithms.py writes such arguments.

sectors: [[end, move], ...], anticlockwise from 0°, each with its closed end
on_axis: the move where the other is seen on an axis, in a sector that does not wait
band:    [near, far], distances at which it waits
A move is ["turn", degrees, length], ["head", degrees, length] or ["scale", of x, of y].
"""

import cmath
import json
import math
import sys

PLAN = json.loads(sys.argv[1])
WAIT = ["scale", 0, 0]


def move_for(point):
    argument = math.degrees(cmath.phase(point)) % 360 or 360
    move = next(move for end, move in PLAN["sectors"] if argument <= end)
    near, far = PLAN.get("band", (0, 0))
    if near < abs(point) < far:
        return WAIT
    return PLAN.get("on_axis", move) if move != WAIT and 0 in (point.real, point.imag) else move


def target_of(point, kind, first, second):
    if kind == "scale":
        return complex(first * point.real, second * point.imag)
    return cmath.rect(second, math.radians(first)) * (point if kind == "turn" else abs(point))


for line in sys.stdin:
    seen = complex(*json.loads(line)["snapshot"][0])
    target = target_of(seen, *move_for(seen))
    print(json.dumps({"target": [target.real, target.imag]}), flush=True)

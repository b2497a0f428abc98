"""The paper's A_AD, with points as complex numbers."""

import cmath
import math


def target_for(other: complex, phi: float) -> complex:
    direction = math.degrees(cmath.phase(other)) % 360
    if other == 0 or direction >= 270 or direction <= 60 - phi:
        return 0j
    if direction >= 120 + phi:
        return other
    return other * cmath.rect(1, math.radians(120 + 2 * phi))

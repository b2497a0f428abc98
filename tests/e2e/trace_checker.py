"""Checks that every step of a trace is legal, from the trace alone. It shares no code with the scheduler.

A trace has rounded positions, so geometry is checked to within rounding of the coordinates involved.
"""

import cmath
import math
from dataclasses import dataclass

ROUNDING = 1e-11


@dataclass
class Robot:
    position: complex
    fixed_deviation: float
    light: int
    mirrored: bool
    phase: str = "idle"
    can_act: bool = True
    faulty: bool = False
    start: complex = 0
    stride: complex = 0
    frame: complex = 1
    scale_exp2: int = 0
    fraction: float = 0
    terminates: bool = False
    stays: bool = False


class Checker:
    def __init__(self, scenario):
        self.scenario = scenario
        self.robots = [
            Robot(complex(*spec["at"]), spec["deviation"], spec.get("light", 0), spec.get("mirrored", False))
            for spec in scenario["robots"]
        ]
        self.faults = list(scenario["faults"])
        self.cycles = self.now = 0
        self.round_closing = self.has_computed = False

    def in_force(self, kind, index):
        return [
            fault
            for fault in self.faults
            if fault["kind"] == kind
            and fault.get("robot", index) == index
            and fault["at"] <= self.cycles < fault.get("until", math.inf)
            and fault.get("at_ms", 0) <= self.now < fault.get("until_ms", math.inf)
        ]

    def open_cycles(self):
        return sum(robot.phase != "idle" for robot in self.robots)

    def uncomputed(self):
        return sum(robot.phase == "looked" for robot in self.robots)

    def look(self, robot, event):
        timing, compass = self.scenario["timing"], self.scenario["compass"]
        assert robot.phase == "idle"
        self.round_closing = self.round_closing and self.open_cycles() > 0
        assert timing in ("async", "lc-atomic") or not self.round_closing
        assert timing != "lc-atomic" or not self.has_computed or not self.uncomputed()
        self.has_computed = False
        assert timing != "sequential" or self.open_cycles() == 0
        wider = [fault["phi"] for fault in self.in_force("compass", event["robot"])]
        assert abs(event["deviation"]) <= max([compass["phi"], *wider])
        assert compass["kind"] != "static" or wider or event["deviation"] == robot.fixed_deviation
        assert event["scale"] > 0
        robot.frame = cmath.rect(event["scale"], -math.radians(event["deviation"]))
        robot.scale_exp2 = event.get("scale_exp2", 0)
        if not self.in_force("sensor", event["robot"]):
            self.check_snapshot(robot, event)
        robot.phase, robot.fraction, robot.start = "looked", 0, robot.position
        self.cycles += 1
        assert self.cycles <= self.scenario["max_cycles"]

    def to_global(self, robot, point):
        offset = complex(point[0], -point[1] if robot.mirrored else point[1]) / robot.frame
        return complex(math.ldexp(offset.real, -robot.scale_exp2), math.ldexp(offset.imag, -robot.scale_exp2))

    def check_snapshot(self, robot, event):
        unseen = [other for other in self.robots if other is not robot]
        assert event.get("light", 0) == robot.light
        for point, light in zip(event["snapshot"], event.get("lights") or [0] * len(event["snapshot"]), strict=True):
            place = robot.position + self.to_global(robot, point)
            seen = min((other for other in unseen if other.light == light), key=lambda r: abs(r.position - place))
            assert abs(seen.position - place) <= ROUNDING * (abs(place) + abs(robot.position))
            unseen = [other for other in unseen if other is not seen]
        radius = math.inf if self.scenario["visibility"] == "unlimited" else self.scenario["visibility"]
        if self.scenario["multiplicity"] == "strong" and not self.scenario.get("obstruction"):
            assert all(abs(other.position - robot.position) > radius * (1 - ROUNDING) for other in unseen)

    def compute(self, robot, event):
        assert robot.phase == "looked"
        everybody = sum(other.can_act for other in self.robots)
        assert self.scenario["timing"] != "fsync" or self.round_closing or self.open_cycles() == everybody
        self.round_closing = self.has_computed = True
        robot.phase, robot.stride = "computed", self.to_global(robot, event["target"])
        robot.light, robot.terminates = event.get("light", robot.light), event.get("terminate", False)
        robot.stays = event["target"] == [0, 0]
        assert 0 <= robot.light < self.scenario["colors"]

    def move(self, robot, event):
        assert robot.phase == "computed"
        assert self.scenario["timing"] != "lc-atomic" or not self.uncomputed()
        assert robot.fraction <= event["fraction"] <= 1
        robot.fraction, robot.position = event["fraction"], complex(*event["position"])
        expected = robot.start + robot.fraction * robot.stride
        assert abs(robot.position - expected) <= ROUNDING * (abs(robot.start) + abs(robot.stride))

    def stop(self, robot, event):
        self.move(robot, event)
        assert robot.fraction == 1 or robot.fraction * abs(robot.stride) >= self.scenario["delta"] * (1 - ROUNDING)
        assert robot.fraction == 1 or not self.scenario.get("rigid")
        robot.phase, robot.can_act = "idle", not robot.terminates

    def fault(self, robot, event):
        robot.faulty = robot.faulty or event["kind"] in ("crash", "byzantine")
        if event["kind"] == "crash":
            robot.phase, robot.can_act = "idle", False
        if event["kind"] == "displace":
            robot.position = complex(*event["position"])

    def verdict(self, event):
        assert event["cycles"] == self.cycles
        correct = [robot for robot in self.robots if not robot.faulty]
        gap = max((abs(a.position - b.position) for a in correct for b in correct), default=0)
        if event["verdict"] == "gathered":
            assert gap == 0 and all(robot.phase == "idle" for robot in correct)
        elif event["verdict"] == "converged":
            assert gap <= self.scenario["goal"]["converge"] * (1 + 1e-6)
        elif event["reason"] == "budget":
            assert self.cycles == self.scenario["max_cycles"]


class TimedChecker(Checker):
    """Also checks the times of a trace that has them."""

    def __init__(self, scenario):
        super().__init__(scenario)
        self.looked_ms, self.computed_ms = {}, {}

    def moving(self):
        return [i for i, r in enumerate(self.robots) if r.phase == "computed" and not r.stays and 0 < r.fraction < 1]

    def look(self, robot, event):
        index = event["robot"]
        assert event.get("moving", []) == self.moving()
        assert self.now >= self.looked_ms.get(index, -math.inf) + self.scenario.get("period_ms", 0)
        self.looked_ms[index] = self.now
        super().look(robot, event)

    def compute(self, robot, event):
        index = event["robot"]
        assert all(self.looked_ms[index] <= ms <= self.now for ms in event.get("resent_ms", []))
        self.computed_ms[index] = self.now
        super().compute(robot, event)

    def move(self, robot, event):
        super().move(robot, event)
        taken_ms, slack_ms = self.now - self.computed_ms[event["robot"]], 1e-9 * (1 + self.now)
        # These two end a cycle at another time than its move's: a verdict, and waiting for the others to compute.
        if robot.stays or self.scenario["timing"] == "lc-atomic" or self.now == self.end_ms:
            return
        if "speed" in self.scenario:
            walked_ms = 1000 * robot.fraction * abs(robot.stride) / self.scenario["speed"]
            # A crash that is planned for an earlier fraction happens where the robot already is.
            assert abs(taken_ms - walked_ms) <= slack_ms or self.in_force("crash", event["robot"])
        else:
            assert taken_ms <= self.scenario["adversary"]["move_ms"] + slack_ms

    def verdict(self, event):
        super().verdict(event)
        has_succeeded = event["verdict"] in ("gathered", "converged", "reached")
        assert (event["goal_ms"] is not None) == has_succeeded and (event["goal_ms"] or 0) <= self.now
        assert event["drops"] <= event["messages"] and event["resends"] <= event["messages"]
        assert event["reason"] != "time-limit" or self.now == self.scenario.get("max_ms", 1e12)


def check_trace(events):
    """Raises AssertionError at the first illegal line."""
    assert events[0]["event"] == "start" and events[0]["format"] == 1
    scenario = events[0]["scenario"]
    has_times = scenario["clock"] != "virtual" and events[0].get("revision", 1) >= 3
    checker = TimedChecker(scenario) if has_times else Checker(scenario)
    checker.end_ms = events[-1].get("t_ms")
    for number, event in enumerate(events[1:], 2):
        try:
            assert ("t_ms" in event) == has_times
            assert checker.now <= event.get("t_ms", 0) <= scenario.get("max_ms", math.inf)
            checker.now = event.get("t_ms", 0)
            if event["event"] == "verdict":
                assert number == len(events)
                checker.verdict(event)
            elif event["event"] == "inject":
                checker.faults.append(event["fault"])
            elif event["event"] == "end-fault":
                assert checker.faults[event["id"] - 1] == event["fault"]
                checker.faults[event["id"] - 1] = {**event["fault"], "until": 0}
            elif event["event"] in ("return", "late-answer"):
                assert event["event"] == "return" or checker.robots[event["robot"]].phase == "looked"
            else:
                robot = checker.robots[event["robot"]]
                assert robot.can_act or event["event"] == "fault"
                getattr(checker, event["event"])(robot, event)
        except AssertionError as failure:
            raise AssertionError(f"line {number} is illegal: {event}") from failure

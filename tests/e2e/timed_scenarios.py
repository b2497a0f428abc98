"""Timed scenarios: one whose times are easy to work out, and seeded ones that mix every kind of fault."""

from harness import EXAMPLES

# Robot 1 has crashed, so robot 0 walks 10 units to it, which takes 500 ms. Then it looks once more, and stays.
WALK = {
    "algorithm": "approach",
    "timing": "async",
    "goal": "gather-all",
    "rigid": True,
    "robots": [{"at": [0, 0]}, {"at": [10, 0]}],
    "clock": "simulated",
    "speed": 20,
    "compute_ms": 0,
    "faults": [{"kind": "crash", "robot": 1}],
}
TIMINGS = ["async", "async", "ssync", "fsync", "sequential", "lc-atomic"]
LIGHTS = (EXAMPLES / "rules" / "three-colours.rules").read_text()
# Robots that meet, and then change colour for ever.
BLINKING = {"algorithm": {"rules": "00:S1 11:S0 01:S1 10:S0"}, "colors": 2, "robots": [{"at": [1, 1]}] * 2}
MODELS = [
    {"algorithm": "ad", "compass": {"phi": 20}},
    {"algorithm": "sd", "compass": {"phi": 30}},
    {"algorithm": {"name": "ss", "terminate": True}, "compass": {"phi": 40}},
    {"algorithm": {"rules": "else:wait"}},
    {"algorithm": {"rules": LIGHTS}, "colors": 3},
    BLINKING,
    {"algorithm": "coin"},
    {"algorithm": "cog", "robots": 4, "goal": {"converge": 0.01}},
    {"algorithm": "gather", "robots": 5},
    {"algorithm": "go-to-centre", "robots": 4, "visibility": 3, "keep": ["connected"]},
    {"algorithm": {"rules": "else:wait"}, "goal": "mutual-visibility", "keep": ["apart"]},
]
TRANSPORT = {
    "kill": lambda draw: {"ms": draw.uniform(0, 40), **draw.choice([{}, {"rate": 0.1}])},
    "pause": lambda draw: {"ms": draw.uniform(0, 60), **draw.choice([{}, {"rate": 0.2}])},
    "partition": lambda draw: {"ms": draw.uniform(0, 60), **draw.choice([{}, {"rate": 0.1}])},
    "drop": lambda draw: {"rate": draw.uniform(0, 0.4)},
    "duplicate": lambda draw: {"rate": draw.random()},
    "truncate": lambda draw: {"rate": draw.uniform(0, 0.4)},
    "delay": lambda draw: {"ms": draw.choice([1, 10, 25.5]), "jitter_ms": draw.choice([0, 5, 30])},
}
MODEL = {
    "crash": lambda draw: draw.choice([{}, {"fraction": draw.random()}]),
    "byzantine": lambda draw: {"strategy": draw.choice(["stay", "random", "flee", "mirror"])},
    "compass": lambda draw: {"phi": 90},
    "sensor": lambda draw: {"angle": 2},
    "displace": lambda draw: {"to": [draw.uniform(-1, 1), draw.uniform(-1, 1)]},
}


def random_fault(draw, kinds):
    kind = draw.choice(list(kinds))
    fault = {"kind": kind, **kinds[kind](draw)}
    fault |= draw.choice([{"robot": draw.randrange(2)}, {"count": 1}, {} if kind in TRANSPORT else {"robot": 1}])
    # Round times make faults coincide with the ends of moves and with messages.
    fault |= draw.choice(
        [{}, {"at": draw.randrange(6)}, {"at_ms": 10 * draw.randrange(8)}, {"at_ms": draw.random() * 80}]
    )
    if kind not in ("crash", "displace") and draw.random() < 0.6:
        fault["until_ms"] = fault.get("at_ms", 0) + draw.choice([10, 40, 200 * draw.random()])
    if kind in ("partition", "drop", "duplicate", "truncate", "delay") and draw.random() < 0.3:
        fault["direction"] = draw.choice(["to-robot", "from-robot"])
    return fault


def random_timed_scenario(draw, clock="simulated", kinds=TRANSPORT | MODEL):
    scenario = {**draw.choice(MODELS), "clock": clock, "timing": draw.choice(TIMINGS), "seed": draw.randrange(10**6)}
    scenario |= {"max_cycles": 300, "adversary": {"name": draw.choice(["random", "random", "round-robin", "lazy"])}}
    scenario["delta"] = 1
    choices = {
        "speed": [50, 400],
        "period_ms": [3, 20],
        "resend_ms": [4, 50],
        "max_ms": [100, 1000],
        **({"compute_ms": [0, 0.25, 10], "restart_ms": [0, 5]} if clock == "simulated" else {}),
    }
    scenario |= {key: draw.choice(values) for key, values in choices.items() if draw.random() < 0.4}
    if draw.random() < 0.2:
        scenario["adversary"] |= draw.choice([{"k": 1}, {"k": 3}, {"move_ms": 0}])
    if draw.random() < 0.3:
        scenario |= {"on_lost": "crash", **({"patience_ms": 50} if clock == "simulated" else {})}
    return {**scenario, "faults": [random_fault(draw, kinds) for _ in range(draw.randrange(6))]}


def as_script(events):
    """The same execution as a scenario for the virtual clock. The trace must have no model faults."""
    timed = ("speed", "compute_ms", "period_ms", "resend_ms", "restart_ms", "max_ms")
    scenario = {key: value for key, value in events[0]["scenario"].items() if key not in timed}
    details = {"look": ("deviation", "scale"), "compute": (), "move": ("fraction",), "stop": ("fraction",)}
    steps = [
        {event["event"]: event["robot"], **{key: event[key] for key in details[event["event"]]}}
        for event in events
        if event["event"] in details
    ]
    return {**scenario, "clock": "virtual", "faults": [], "adversary": {"steps": steps}}

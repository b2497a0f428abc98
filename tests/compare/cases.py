"""The commands that compare.py runs with both builds.

A case is a list of steps that share one scratch folder. A step is a shell command or a Server. `askew` is the build
under test, and `release-askew` is always the release, so that one can read what the other wrote. The folder has
INPUT_FILES, and the release's `examples` and `fixtures`, which must not be written to.

A case must be quick, and its output must not depend on the clock or on the load of the machine.
"""

from dataclasses import dataclass


@dataclass
class Server:
    """A command that serves HTTP on loopback. It is sent the requests, "METHOD PATH [BODY]" or Wait, and then SIGTERM.

    Where a request begins with "unchecked", the reply's body depends on timing, and only its status and headers count.
    """

    command: str
    requests: list


@dataclass
class Wait:
    """Waits while the record at this path has one of these statuses."""

    path: str
    while_status: tuple = ("queued", "running")


INPUT_FILES = {
    "judge.py": """import json, sys
for line in sys.stdin:
    points = json.loads(line)["positions"]
    margin = 100 - max(abs(value) for point in points for value in point)
    in_a_row = all(abs(y - points[0][1]) < 1e-9 for _, y in points)
    print(json.dumps({"holds": margin >= 0, "reached": in_a_row, "margin": margin}), flush=True)
""",
    "script.json": """{"algorithm": "ad", "compass": {"kind": "dynamic", "phi": "pi/9"}, "max_cycles": 300,
"robots": [{"at": [0, 0], "deviation": 5, "scale": 2}, {"at": [0, 10], "mirrored": true}],
"adversary": {"name": "script", "steps": [{"look": 0}, {"move": 0, "fraction": 0.5}, {"look": 1, "deviation": -7}]}}""",
    "loose.json": '// a comment\n{"Algorithm": "SD", "maxCycles": "1e2", "rigid": True, "seed": None,}',
    "mixed.json": '{"algorithm": "ad", "compass": {"phi": 20}, "robots": [{"controller": "mine"}, {}]}',
    "pattern.json": """{"algorithm": "cog", "robots": 3,
"goal": {"pattern": [[0, 0], [1, 0], [0, 1]]}, "max_cycles": 40}""",
    "far.json": """{"algorithm": "ad", "delta": 1e299, "max_cycles": 300,
"robots": [{"at": [1e-300, 0]}, {"at": [1e300, 3]}]}""",
}


def lines(text):
    return [line.strip() for line in text.strip().splitlines()]


def each(template, values):
    """One case for each value. The template has a step on each line, and @ where the value goes."""
    return [[step.replace("@", str(value)) for step in lines(template)] for value in values]


def both_forms(command, values):
    """One case for each value, which runs the command for people and then with --json."""
    return each(f"{command}\n{command} --json", values)


AD = "--exec 'python3 examples/controllers/ad.py'"
FIRST = "--exec 'python3 examples/tutorial/first.py' --timing ssync --compass dynamic"
MENDED = "--exec 'python3 examples/tutorial/mended.py' --timing ssync --compass dynamic"
JUDGE = "--judge 'python3 judge.py'"
MIXED = "mixed.json --controller 'mine=python3 examples/controllers/ad.py'"
LIGHTS = "--rules '00:S1 10:O1 11:H0'"
PRINTED = "examples/scenarios/sd-printed-at-40.json"
TIMINGS = ["async", "lc-atomic", "ssync", "fsync", "sequential"]
COMMANDS = [
    "run",
    "replay",
    "ask",
    "check",
    "prove",
    "verify",
    "table",
    "synth",
    "sweep",
    "merge",
    "view",
    "plot",
    "serve",
]
ALGORITHMS = ["ss", "sd", "sd-printed", "ad", "midpoint", "approach", "coin", "cog", "go-to-centre", "gather"]
ALGORITHMS += ["down-right", "late-compass", "trim-fsync", "trim-ssync", "trim-async"]
SCENARIOS = lines("""
    examples/scenarios/cog-crash.json
    examples/scenarios/first-run.json
    examples/scenarios/gather-even-split.json
    examples/scenarios/go-to-centre-ring.json
    examples/scenarios/lights-fsync.json
    examples/scenarios/lights-two-colours.json
    examples/scenarios/midpoint-ssync.json
    examples/scenarios/sd-printed-at-40.json
    examples/scenarios/ss-at-90.json
    examples/scenarios/terminate-async.json
    examples/experiments/byzantine.json
    examples/experiments/crash.json
    examples/experiments/sensor-error.json
    examples/experiments/wild-compass.json
""")
RULES_FILES = [
    f"examples/rules/{name}.rules" for name in ("ad", "sd", "sd-printed", "ss", "two-colours", "three-colours")
]
STORED_TRACES = [f"fixtures/format-1/{name}.jsonl" for name in ("cycle", "lights-and-faults", "seeded", "wall")]
MODEL_FAULTS = lines("""
    crash:robot=0,at=3
    crash:robot=1,fraction=0.5
    byzantine:robot=0
    byzantine:robot=0,strategy=stay
    byzantine:robot=1,strategy=flee,at=2,until=20
    byzantine:robot=1,strategy=mirror
    byzantine:robot=1,strategy=controller
    compass:phi=90,until=10
    sensor:angle=3,distance=0.05
    displace:robot=0,at=4,to=3:4
    '{"kind": "crash", "robot": 1, "at": 2}'
""")
TRANSPORT_FAULTS = lines("""
    kill:robot=0,at=2
    kill:rate=0.2,ms=1
    pause:robot=1,at=3,ms=5
    drop:rate=0.2
    duplicate:rate=0.3
    truncate:rate=0.2
    delay:ms=1,rate=0.5
    partition:robot=0,at=2,ms=5
""")
MODELS = lines(f"""
    --phi 25 --seed 7
    --phi pi/8 --delta 0.01
    --phi 0.3rad --rigid
    --phi 0.52
    --phi 44deg --seed 18446744073709551615
    --algorithm ss --phi 80 --terminate
    --algorithm sd --phi 40 --terminate --seed 3
    --algorithm ad --compass static --phi 20
    --algorithm ad --compass none
    --adversary round-robin --phi 10
    --adversary lazy --phi 10
    --k 1 --phi 20
    --mirrored all --phi 10
    --mirrored random --seed 4
    --algorithm midpoint --converge 1e-6
    --algorithm midpoint --timing sequential
    {LIGHTS} --timing ssync --start-lights any --seed 2
    {LIGHTS} --colors 3 --start-lights same
    --rules '(0,180]:approach else:wait' --compass static --phi 10
    --algorithm gather --robots 5 --multiplicity weak
    --algorithm cog --robots 5 --multiplicity none
    --algorithm gather --robots 6 --placement stacked
    --algorithm cog --robots 4 --placement line --obstruction
    --algorithm cog --robots 5 --placement circle --goal gather
    --algorithm cog --robots 9 --placement grid --goal circle
    --algorithm cog --robots 4 --placement line --obstruction --goal mutual-visibility --keep apart
    --algorithm cog --robots 1
    --algorithm cog --robots 40 --timing fsync
    --algorithm cog --robots 5 --visibility 3 --keep connected
    --algorithm go-to-centre --robots 6 --visibility 2 --keep connected
    --algorithm go-to-centre --visibility unlimited
    --goal gather-all --fault crash:robot=1
    script.json
    loose.json
    pattern.json
    far.json
""")
OUTSIDE_PROGRAMS = lines(f"""
    {AD} --phi pi/8 --patience-ms 60000
    {FIRST} --phi 20 --max-cycles 50
    {MIXED}
    --exec 'python3 examples/controllers/centre.py' --robots 3 --converge 0.01
    --exec 'python3 examples/controllers/circle.py' --robots 4 --timing ssync --compass none --goal circle --keep apart
    --algorithm cog --robots 3 --max-cycles 100 {JUDGE}
    --algorithm ad {JUDGE}
""")

RUN_ON_BOTH_ENGINES = """
    askew run @ --max-cycles 300 --trace processes.jsonl
    askew run @ --max-cycles 300 --trace inline.jsonl --engine inline --json
"""
RUN = [
    *each(RUN_ON_BOTH_ENGINES, [*MODELS, *SCENARIOS]),
    *each(RUN_ON_BOTH_ENGINES, [f"{path} --phi 20" for path in RULES_FILES]),
    *each(RUN_ON_BOTH_ENGINES, [f"--algorithm {name} --seed 5" for name in ALGORITHMS]),
    *each(RUN_ON_BOTH_ENGINES, [f"--timing {timing} --phi 20" for timing in TIMINGS]),
    *each(RUN_ON_BOTH_ENGINES, [f"--algorithm gather --robots 4 --timing {timing}" for timing in TIMINGS]),
    *each(RUN_ON_BOTH_ENGINES, [f"--phi 20 --fault {fault}" for fault in MODEL_FAULTS]),
    *each(
        RUN_ON_BOTH_ENGINES, [f"--algorithm cog --robots 4 --timing ssync --fault {fault}" for fault in MODEL_FAULTS]
    ),
    *both_forms("askew run --phi 20 --fault @ --trace run.jsonl", TRANSPORT_FAULTS),
    *both_forms("askew run @ --trace run.jsonl", OUTSIDE_PROGRAMS),
    *each("askew run @", ["", "--trace -", "- < script.json", "--max-cycles 0", "--clock virtual"]),
    *each("askew run --engine inline --json --max-cycles 1000 --algorithm @", ALGORITHMS),
]

REPLAY = [
    *each(
        """
        release-askew run @ --max-cycles 300 --trace old.jsonl --engine inline --json
        askew replay old.jsonl
        askew replay old.jsonl --engine inline --json
        askew run @ --max-cycles 300 --trace new.jsonl --engine inline --json
        release-askew replay new.jsonl --engine inline
        """,
        [*SCENARIOS, *MODELS[::3], *(f"--fault {fault}" for fault in MODEL_FAULTS[::2])],
    ),
    *both_forms("askew replay @", STORED_TRACES),
    *each(
        "release-askew run --phi 20 --fault drop --trace run.jsonl\n@",
        lines(f"""
            askew replay run.jsonl {AD}
            askew replay run.jsonl --exec 'python3 examples/tutorial/first.py'
            askew replay - < run.jsonl
            head -n 9 run.jsonl > cut.jsonl; askew replay cut.jsonl
            head -c 900 run.jsonl > cut.jsonl; askew replay cut.jsonl --json
            sed 4d run.jsonl > gap.jsonl; askew replay gap.jsonl
            sed 's/"revision":2/"revision":99/' run.jsonl > later.jsonl; askew replay later.jsonl
            sed 's/"revision":2/"revision":1/' run.jsonl > first.jsonl; askew replay first.jsonl
            sed 's/"revision":2,//' run.jsonl > first.jsonl; askew replay first.jsonl
            askew ask run.jsonl
            askew ask run.jsonl --cycle 3 {AD}
            askew ask run.jsonl --cycle 9999 --json
        """),
    ),
    [f"release-askew run {JUDGE} --trace run.jsonl", f"askew replay run.jsonl {JUDGE}", "askew replay run.jsonl"],
]

CHECK = [
    *both_forms(
        "askew check @ --out found.json",
        lines(f"""
            --algorithm sd-printed --phi 35
            --algorithm sd-printed --phi 0:45
            --algorithm ss --phi 90
            --algorithm ss --phi 40
            --algorithm sd --phi 46 --rigid
            --algorithm sd --phi 20 --timing fsync
            --algorithm ad --phi 40 --delta 1
            --algorithm ad --terminate
            --algorithm ad --mirrored random
            --algorithm ad --compass none --k 2
            --algorithm ad --fault crash --goal gather-all
            --algorithm midpoint --timing ssync
            --algorithm midpoint --timing fsync --rigid
            --algorithm approach --timing fsync
            --algorithm approach --timing sequential
            {LIGHTS} --timing async
            {LIGHTS} --timing ssync --start-lights same
            --rules 'else:wait'
            --rules 'else:go(2)' --timing lc-atomic --depth 2
            {PRINTED}
            --algorithm cog --robots 3 --goal gather
            --algorithm cog --robots 4 --goal gather --starts distinct --seed 3 --jobs 1
            --algorithm cog --robots 3 --goal circle --keep apart --starts line
            --algorithm cog --robots 3 --visibility 2 --keep connected
            --algorithm cog --robots 3 --obstruction --goal mutual-visibility --placement line --starts given
            --algorithm gather --robots 3 --time-limit 3000
            --algorithm gather --robots 4
            --algorithm cog --robots 4 --goal gather --multiplicity none --starts uneven --jobs 3
            --algorithm gather --robots 3 --fault byzantine
            --algorithm trim-ssync --robots 4 --fault byzantine --fault byzantine
            --algorithm down-right --robots 3 --fault compass:until=40
        """),
    ),
    *each(
        "askew check @ --out found.json",
        lines(f"""
            --algorithm ad --phi 25
            --algorithm coin
            --algorithm cog --robots 3 --goal gather --phi 0:10
            --algorithm go-to-centre --robots 5 --timing async
            --algorithm cog --robots 3 --goal gather {JUDGE}
            {FIRST} --phi 20
            {AD} --phi 40 --json
            --exec 'python3 examples/controllers/centre.py' --robots 3 --timing ssync --jobs 1
        """),
    ),
    ["askew check --algorithm sd-printed --phi 31 --out found.json", "release-askew run found.json"],
    ["release-askew check --algorithm cog --robots 3 --goal gather --out found.json", "askew run found.json"],
]

PROVABLE = lines(f"""
    --algorithm ad --phi 0:29
    --algorithm ad --phi 20 --rigid
    --algorithm sd --phi 0:44.99
    --algorithm sd-printed --phi 30
    --algorithm ss --phi 0:89
    --algorithm ss --phi 45 --timing lc-atomic --mirrored all
    examples/rules/sd.rules --timing ssync --phi 44
    examples/rules/three-colours.rules --timing async --compass none
    {LIGHTS} --timing ssync
    --rules '00:O1 11:H0' --timing fsync --start-lights same
    --algorithm midpoint --timing fsync
    --algorithm approach --timing sequential
""")
PROVE = [
    *both_forms("askew prove @ --out proof.json", PROVABLE),
    *both_forms(
        "askew prove @ --counterexample found.json",
        lines(f"""
            --algorithm sd-printed --phi 31
            --algorithm sd-printed --phi 20:40
            --algorithm ad --terminate
            --algorithm ad --mirrored random
            --algorithm midpoint --timing ssync
            --algorithm coin
            {LIGHTS} --timing async
            --rules 'else:wait' --depth 2
        """),
    ),
    [f"askew prove {MENDED} --phi 20 --out proof.json"],
    [f"askew prove {FIRST} --phi 20 --json"],
]

VERIFY = [
    *each(
        """
        release-askew prove @ --out old.json --json
        askew verify old.json --smt old.smt2
        askew verify old.json --json
        askew prove @ --out new.json --json
        release-askew verify new.json
        """,
        PROVABLE,
    ),
    *(
        [
            f"release-askew prove {claim} --out proof.json --json",
            f"{edit} proof.json > edited.json",
            "askew verify edited.json",
            "askew verify edited.json --json",
        ]
        for claim in ("--algorithm sd --phi 40", f"{LIGHTS} --timing ssync")
        for edit in lines("""
            sed s/ssync/async/
            sed 's/approach/wait/; s/:O1/:S1/'
            sed 's/"method"/"methods"/'
            sed 's/"format": *1/"format":2/'
            sed 's/,1/,2/g'
            head -c 300
        """)
    ),
]

SWEEPS = lines(f"""
    --phi 0:40:10
    --phi 0,pi/8,0.3rad,10:20:5
    --algorithm ss,sd,ad --timing ssync,async
    --timing {",".join(TIMINGS)}
    --compass static,dynamic --phi 10,20
    --compass none,static
    --delta 0.01,0.1:0.5:0.2
    --adversary random,round-robin,lazy
    --k 1:3:1
    --mirrored none,all,random
    --algorithm cog --robots 2:6:2 --placement random,line,circle,grid,stacked
    --algorithm cog --robots 5 --placement stacked --multiplicity strong,weak,none
    --algorithm go-to-centre --robots 4 --visibility 1,2.5,unlimited
    --algorithm cog --robots 3 --converge 0.1,1e-3
    --algorithm cog --robots 3 --goal gather,gather-all,circle,mutual-visibility
    --algorithm cog --robots 3 --visibility 3 --keep connected,apart
    --algorithm cog --robots 3 --visibility 3 --keep connected --keep apart
    {LIGHTS} --colors 2,3 --start-lights any,same,given
    --vary rigid
    --vary rigid,terminate --phi 0,20
    --algorithm cog --robots 4 --placement line --vary obstruction
    --vary judge {JUDGE} --jobs 1
    --rigid --terminate --obstruction --seed 100
    --max-cycles 5,10:30:10
    --patience-ms 20000
    --fault-rate 0,0.2 --jobs 1
    --fault kill --fault drop --fault-rate 0:0.1:0.1 --jobs 2
    --fault duplicate:rate=0.3
    --fault crash:robot=0,at=2 --fault sensor:angle=1 --phi 0,10
    --algorithm trim-ssync --robots 4,5 --fault byzantine:robot=0
    --engine processes --phi 0,20
    --engine inline --phi 0,20 --jobs 3
    {AD} --phi 10,20 --jobs 1
    {AD} --engine processes --jobs 1
    {MIXED} --jobs 1
    examples/experiments/crash.json
    examples/scenarios/first-run.json --delta 0.1,1
    examples/rules/ad.rules --phi 0,20
    {PRINTED}
    --phi 0:20:10 --shard 1/4
""")
SMALL_SWEEP = "sweep --phi 0:20:10 --timing ssync,async --seeds 20"


def sweep_command(flags):
    return f"askew sweep {flags} --seeds 4" + ("" if "--max-cycles" in flags else " --max-cycles 200")


def stored_csv_cases(command, other_command):
    """Cases that resume, shard and merge the CSV files of a sweep or of synth, across the two builds."""
    shards = f"release-askew {command} --shard 0/3 --out 0.csv; askew {command} --shard 1/3 --out 1.csv"
    return [
        *each(
            f"release-askew {command} --out whole.csv\n@ whole.csv > part.csv\naskew {command} --out part.csv",
            lines("""
                head -n 20
                head -n 1
                head -c 2000
                head -c 30
                cat
                sed 3d
                sed '3s/ssync/fsync/'
                sed 's/$/\\r/'
            """),
        ),
        [
            f"askew {command} --out whole.csv",
            "head -n 20 whole.csv > part.csv",
            f"release-askew {command} --out part.csv",
        ],
        *each(f"release-askew {command} --out old.csv\naskew {other_command} --out old.csv @", ["", "--overwrite"]),
        *each(
            f"{shards}; askew {command} --shard 2/3 --out 2.csv --json\n@",
            lines(f"""
                askew merge 2.csv 0.csv 1.csv --out all.csv
                askew merge 0.csv 1.csv 2.csv --out all.csv --json
                askew merge 1.csv --out all.csv
                askew merge 0.csv 0.csv 1.csv 2.csv --out all.csv
                head -n 4 0.csv > cut.csv; askew merge cut.csv 1.csv 2.csv --out all.csv
                askew {other_command} --out other.csv; askew merge 0.csv 1.csv other.csv --out all.csv
                askew merge 0.csv 1.csv 2.csv --out script.json
                askew merge 0.csv 1.csv 2.csv --out script.json --overwrite
            """),
        ),
    ]


SWEEP = [
    *([f"{sweep_command(flags)} --out a.csv", f"{sweep_command(flags)} --out b.csv --json"] for flags in SWEEPS),
    *stored_csv_cases(SMALL_SWEEP, "sweep --phi 5 --seeds 3"),
    ["askew sweep --phi 0:40:5 --seeds 1e3 --out large.csv"],
    ["askew sweep --phi 0,10 --seeds 3 --out -"],
]

LIGHT_TEMPLATE = "--rules '00:{S,H,O}{0,1} 01:{S,H,O}{0,1} 1*:{S,H,O}{0,1}'"
SECTOR_TEMPLATE = "--rules '[0,{90..150..30}):wait [180,{270,300}):approach else:rotate({90..170..40})'"
SYNTH = [
    *both_forms(
        "askew synth @ --out rules.csv --overwrite",
        lines(f"""
            {LIGHT_TEMPLATE} --timing ssync
            {LIGHT_TEMPLATE} --timing fsync --rigid --start-lights same
            {LIGHT_TEMPLATE} --timing async --omit-refuted --jobs 1
            {LIGHT_TEMPLATE} --timing lc-atomic --depth 0
            {SECTOR_TEMPLATE} --timing ssync --phi 10
            {SECTOR_TEMPLATE} --timing ssync --phi 10:45
            {SECTOR_TEMPLATE} --timing async --compass static --phi 20 --mirrored random
            --rules 'else:{{S,H,O,go(2)}}' --timing sequential --compass none
        """),
    ),
    *both_forms(f"askew synth {LIGHT_TEMPLATE} --timing ssync --instance @", [0, 17, 100, 215, 216]),
    *stored_csv_cases(f"synth {LIGHT_TEMPLATE} --timing ssync", "synth --rules 'else:{S,H}' --timing ssync"),
]

PLOT = [
    *each(
        """
        release-askew run @ --max-cycles 100 --engine inline --trace run.jsonl --json
        askew plot run.jsonl --out run.svg
        askew plot run.jsonl --out run.tex
        askew plot run.jsonl --out run.html
        """,
        [*SCENARIOS, "far.json", "pattern.json", "--algorithm cog --robots 5 --goal circle", "--max-cycles 0"],
    ),
    *each("askew plot @ --out -", STORED_TRACES),
    *each(
        f"askew plot {PRINTED} @",
        lines("""
            --out - --format tex
            --out - --format html
            --out a.svg --panel trajectories
            --out a.svg --panel gap
            --out a.tex --panel timeline
            --out a.svg --events loop
            --out a.svg --events 2:8
            --out a.svg --events :5
            --out a.svg --events 9999:
            --out a.svg --panel cycles
            --out a.png
        """),
    ),
    [f"askew plot examples/scenarios/first-run.json {AD} --out a.html"],
    *each(
        f"release-askew {SMALL_SWEEP} --out sweep.csv --json\naskew plot sweep.csv @",
        lines("""
            --out a.svg
            --out a.tex --against phi
            --out a.svg --against timing
            --out a.svg --where timing=async
            --out a.svg --where timing=async --panel cycles
            --out a.svg --where timing=ssync --panel rounds
            --out a.tex --where phi=10 --panel verdicts
            --out a.svg --where timing=never
            --out a.svg --against nothing
            --out a.html
        """),
    ),
    *(
        [f"{sweep_command(flags)} --out sweep.csv --json", "askew plot sweep.csv --out a.svg"]
        for flags in SWEEPS[6:21:2]
    ),
]

DAEMON = "askew serve --listen tcp://127.0.0.1:0 --http 127.0.0.1:0 --data data --robots 4"
QUICK = '{"algorithm": "ad", "compass": {"phi": 25}, "seed": 7}'
MANUAL = (
    '{"algorithm": "approach", "timing": "async", "adversary": "manual", "robots": [{"at": [0, 0]}, {"at": [8, 0]}]}'
)
RUN_ROUTES = ["", "/scenario", "/trace", "/events", "/outline", "/scene?at=5", "/scene?at=9&from=2&robot=1"]
RUN_ROUTES += ["/scene?at=x", "/plot", "/tikz", "/html"]
FIRST_RUN = "/api/runs/000001"


def job_requests(path, body, routes):
    """Posts the daemon's first job, waits for its end, and gets its routes and the list."""
    collection = path.partition("?")[0]
    job = f"{collection}/000001"
    return [f"unchecked POST {path} {body}", Wait(job), *(f"GET {job}{route}" for route in routes), f"GET {collection}"]


SERVE = [
    *(
        [Server(DAEMON, job_requests("/api/runs", body, RUN_ROUTES))]
        for body in (
            QUICK,
            '{"algorithm": "cog", "robots": 4, "max_cycles": 60, "faults": [{"kind": "crash", "robot": 1, "at": 3}]}',
            '{"algorithm": {"rules": "00:S1 10:O1 11:H0"}, "timing": "ssync", "faults": [{"kind": "drop"}]}',
            '{"adversary": {"steps": [{"move": 0, "fraction": 1}]}}',
        )
    ),
    *(
        [Server(DAEMON, job_requests(path, body, ["", "/scenario", "/certificate"]))]
        for path, body in (
            ("/api/checks", '{"algorithm": "sd-printed", "compass": {"phi": 35}}'),
            ("/api/checks?depth=1&start-lights=same", '{"algorithm": "cog", "robots": 3, "goal": "gather"}'),
            ("/api/proofs?phi=0:29", '{"algorithm": "ad"}'),
            ("/api/proofs", '{"algorithm": "sd-printed", "compass": {"phi": 35}}'),
        )
    ),
    [
        Server(
            DAEMON,
            [
                f"unchecked POST /api/runs {MANUAL}",
                Wait(FIRST_RUN, ("queued",)),
                *(
                    f"POST {FIRST_RUN}/{request}"
                    for request in lines("""
                        steps {"look": 0}
                        steps {"look": 0}
                        steps {"move": 0, "fraction": 0.5}
                        steps {"jump": 1}
                        faults {"kind": "displace", "robot": 1, "to": [3, 4]}
                        faults {"kind": "nothing"}
                        steps {"stop": 0}
                        steps {"look": 1}
                    """)
                ),
                f"DELETE {FIRST_RUN}/files",
                f"unchecked DELETE {FIRST_RUN}",
                Wait(FIRST_RUN),
                f"GET {FIRST_RUN}",
                f"GET {FIRST_RUN}/trace",
                f"DELETE {FIRST_RUN}/files",
                f"GET {FIRST_RUN}",
            ],
        )
    ],
    [
        Server(
            DAEMON.replace("--robots 4", "--robots 0"),
            lines(f"""
                GET /api
                GET /healthz
                GET /metrics
                GET /api/robots
                GET /api/viewer
                GET /
                GET /viewer/main.js
                GET /viewer/first-run.json
                GET /viewer/nothing
                GET /nothing
                PUT /api/runs
                GET /api/runs?limit=x
                GET /api/runs/000009
                POST /api/runs {{"timing": "never"}}
                POST /api/runs {{
                POST /api/runs {{"faults": [{{"kind": "kill"}}]}}
                POST /api/checks?depth=99 {QUICK}
                POST /api/checks?time-limit=x {QUICK}
                POST /api/checks?colour=1 {QUICK}
                POST /api/checks {{"algorithm": "cog", "robots": 50}}
                POST /api/proofs?phi=9:1 {QUICK}
                POST /api/proofs?start-lights=x {QUICK}
                POST /api/proofs {{"algorithm": "cog", "robots": 5}}
                POST /api/viewer/preview {QUICK}
                POST /api/viewer/preview {{"algorithm": "go-to-centre", "robots": 5, "placement": "grid"}}
                POST /api/viewer/preview {{"delta": -1}}
                POST /api/viewer/rules {{"rules": "(0,180]:approach else:wait"}}
                POST /api/viewer/rules {{"rules": "00:S1 10:O1 11:H0"}}
                POST /api/viewer/rules {{"rules": "else:fly"}}
            """),
        )
    ],
    [
        "cp -R fixtures/format-1/data data; chmod -R u+w data",
        Server(DAEMON, ["GET /api/runs", "GET /api/runs?limit=2&before=000005", f"GET {FIRST_RUN}/outline"]),
    ],
    [
        Server(f"release-{DAEMON}", job_requests("/api/proofs", QUICK, [])),
        Server(DAEMON, ["GET /api/proofs", "GET /api/proofs/000001", "GET /api/proofs/000001/certificate"]),
    ],
    *(
        [Server(f"askew view {shown} --no-open", ["GET /api/viewer", *(f"GET /api/runs/file{r}" for r in RUN_ROUTES)])]
        for shown in (PRINTED, "pattern.json", STORED_TRACES[1], f"examples/scenarios/first-run.json {AD}")
    ),
]

HELP = [
    *each("askew @", ["", "--help", "--version", "help", "help run", "-h"]),
    *each("askew @ --help", COMMANDS),
    *each("askew-robotd @", ["", "--help", "--version"]),
]

BAD_MODEL_FLAGS = lines("""
    --algorithm add
    --algorithm table
    --algorithm ad --rules else:wait
    --rules 'else:fly'
    --rules '[0,90:wait'
    --timing asink
    --compass magnetic
    --phi 181
    --phi -1
    --phi north
    --phi ''
    --phi
    --compass none --phi 10
    --delta 0
    --delta nan
    --rigid=maybe
    --colors 0
    --colors 257
    --start-lights some
    --patience-ms 0
    --robots 0
    --robots 2.5
    --robots 3
    --placement ring
    --multiplicity many
    --visibility -1
    --mirrored half
    --converge 0
    --goal square
    --goal circle --converge 0.1
    --keep warm
    --keep apart
    --keep connected
    --adversary kind
    --adversary manual
    --k 0
    --max-cycles -1
    --seed 18446744073709551616
    --fault flood
    --fault crash:robot=7
    --fault drop:rate=2
    --fault kill:colour=1
    --fault displace
    --fault crash:at=5,until=2
    --timming async
    --phi 10 --phi 20
    --timing never --delta 0
    --delta 0 --timing never
    --k 0 --robots 0 --colors 0
    --goal square --algorithm add
    missing.json
    script.json loose.json
    script.json --robots 3
""")
BAD_SCENARIOS = lines("""
    {
    []
    {} {}
    {"format": 2}
    {"timming": "async"}
    {"timing": 3}
    {"seed": 1, "seed": 2}
    {"seed": -1}
    {"delta": 1e999}
    {"delta": "0,5"}
    {"rigid": "perhaps"}
    {"algorithm": {"name": "ad", "colour": 1}}
    {"algorithm": {"name": "ad", "rules": "else:wait"}}
    {"compass": {"kind": "static", "phi": 200}}
    {"compass": []}
    {"colors": 1.5}
    {"start_lights": true}
    {"deterministic": 7}
    {"multiplicity": "some"}
    {"visibility": 0}
    {"obstruction": []}
    {"goal": {"converge": -1}}
    {"goal": {"pattern": [[0, 0]]}}
    {"keep": "warm"}
    {"robots": []}
    {"robots": [{"at": [0]}, {}]}
    {"robots": [{"deviation": 50}, {}]}
    {"robots": [{"scale": 0}, {"light": 3}]}
    {"robots": [{"controller": "mine"}, {}]}
    {"placement": 1}
    {"mirrored": "left"}
    {"adversary": {"name": "lazy", "steps": [{"look": 0}]}}
    {"adversary": {"steps": [{"look": 5}]}}
    {"adversary": {"steps": [{"move": 0, "fraction": 1}]}}
    {"adversary": {"loop": [{"stop": 0}]}}
    {"adversary": {"k": 0, "move_ms": -1}}
    {"clock": "wall", "adversary": "script"}
    {"max_cycles": "many"}
    {"patience_ms": 0}
    {"on_lost": "retry"}
    {"faults": [{"kind": "sensor"}]}
    {"faults": {"kind": "crash", "ms": 3}}
    {"timing": "never", "delta": 0}
    {"delta": 0, "timing": "never"}
    {"seed": -1, "unknown": 1, "colors": 0}
""")
BAD_SWEEP_FLAGS = lines("""
    --phi 10:0:5
    --phi 0:10:0
    --phi 0:10
    --phi 0:10:5:1
    --phi 1,,2
    --phi 10,10
    --phi 0:200:100
    --phi 0:180:1e-9
    --timing async,never
    --timing async:ssync:1
    --robots 2,3
    --algorithm cog --robots 2:4:0.5
    --algorithm ad,cog --robots 3
    --delta 1,0 --timing never,async
    --compass none,static --phi 10
    --vary phi
    --vary judge
    --vary rigid --rigid
    --vary rigid,rigid
    --fault-rate 2
    --fault-rate 0.1 --engine inline
    --fault-rate 0.1 --fault drop:rate=0.2
    --fault-rate 0.1 --fault crash
    --shard 3/3
    --shard half
    --jobs 0
    --engine steam
    --seed 1,2
    --seed 18446744073709551615
    --patience-ms 1000,2000
    --clock wall
    --exec 'exit 3' --jobs 1
""")
ERRORS = [
    *each("askew run @\naskew run --json @\naskew sweep --seeds 2 --max-cycles 50 --out a.csv @", BAD_MODEL_FLAGS),
    *each(
        "askew check @\naskew prove @\naskew synth --rules 'else:{S,H}' --out a.csv @",
        ["--timing asink", "--phi 181", "--phi 20:10", "--delta 0 --colors 0", "--depth 17", "--robots 13", "--seed x"],
    ),
    *each("echo '@' > bad.json; askew run bad.json\naskew sweep bad.json --seeds 1 --out a.csv --json", BAD_SCENARIOS),
    *each("askew sweep --seeds 2 --out a.csv @", BAD_SWEEP_FLAGS),
    *each("askew @ --nonsense", COMMANDS),
    *each(
        "askew @",
        lines(f"""
            rnu
            run --engine steam
            run --engine inline --fault kill
            run --engine inline {AD}
            run --clock sundial
            run --controller mine
            run --listen nowhere
            run --wait-ms soon
            run --trace no/folder/run.jsonl
            run script.json --trace script.json
            run --judge 'read -r line; echo nonsense'
            replay
            replay script.json
            ask
            check --starts some
            check --time-limit 0 --jobs 0
            check --fault kill
            prove --algorithm cog --robots 3
            prove examples/scenarios/cog-crash.json
            verify
            verify script.json
            verify missing.json --json
            table --depth 0
            sweep
            sweep --seeds 2
            sweep --out a.csv
            sweep --seeds 0 --out a.csv
            sweep --seeds 2 --out script.json
            sweep --seeds 2 --out no/folder/a.csv
            merge
            merge script.json --out a.csv
            synth --out a.csv
            synth --rules 'else:{{S,H' --out a.csv
            synth --rules 'else:rotate({{9..1}})' --out a.csv
            synth --rules 'else:{{S,H}}'
            plot script.json
            plot judge.py --out a.svg
            view
            view missing.jsonl --no-open
            serve --http nowhere
            serve --robots -1 --jobs 0
        """),
    ),
]

GROUPS = {
    "run": RUN,
    "replay": REPLAY,
    "check": CHECK,
    "prove": PROVE,
    "verify": VERIFY,
    "sweep": SWEEP,
    "synth": SYNTH,
    "plot": PLOT,
    "serve": SERVE,
    "help": HELP,
    "errors": ERRORS,
}

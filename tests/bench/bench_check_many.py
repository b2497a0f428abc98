"""How long askew check takes beyond two robots: the known refutations, and survivals, which spend the whole search."""

import json
import os
import re
import statistics
import subprocess
import time

from measure import cost_of, heading, report

# isort: split
from harness import ASKEW, BUILD, ROOT
from many_checks import LITERATURE, command_of, words_for_example
from many_controllers import ENDLESS, RIGHT, WRONG, scenario_of

costs = []


def check(what, words, verdict, seconds):
    cost = cost_of(ASKEW, "check", *words, "--json")
    found = json.loads(cost.stdout)["verdict"]
    met = found == verdict and cost.seconds < seconds
    report(
        what, f"{found}, {cost.seconds:.2f} s ({cost.cpu_seconds:.1f} CPU s)", f"{verdict} in under {seconds} s", met
    )
    costs.append(cost)


def built_in(flags, verdict, seconds):
    check(flags, ["--algorithm", *flags.split()], verdict, seconds)


def words_for(name):
    return ["--exec", command_of(name), *(RIGHT | WRONG)[name][1]]


def outside(name, verdict):
    check(f"{name} in Python", words_for(name), verdict, 30 if verdict == "survived" else 10)


def cost_of_diagnosis(name):
    """The time of a check with one worker, over the part of that time which was not spent in the diagnosis."""
    words = [BUILD / "tests" / "bench" / "timed_diagnosis", "check", "-", "--jobs", "1", *words_for(name)]
    began = time.monotonic()
    done = subprocess.run(words, input=json.dumps(scenario_of(name)), text=True, capture_output=True, check=False)
    seconds = time.monotonic() - began
    diagnoses = [int(ns) / 1e9 for ns in re.findall(r"^diagnosis_ns (\d+)$", done.stderr, re.MULTILINE)]
    assert done.returncode == 1 and diagnoses, (name, done.stderr)
    return seconds / (seconds - sum(diagnoses))


def cost_of_further_search(name):
    """The least of three CPU times for each program, since the machine's speed drifts."""
    programs = ASKEW, BUILD / "tests" / "bench" / "without_diagnosis"
    pairs = [[cost_of(path, "check", "--jobs", 1, *words_for(name)).cpu_seconds for path in programs] for _ in range(3)]
    return min(pair[0] for pair in pairs) / min(pair[1] for pair in pairs)


heading("askew check for many robots: refutations")
built_in("go-to-centre --robots 5 --timing async", "refuted", 5)
built_in("cog --robots 5 --goal gather", "refuted", 5)
built_in("gather --robots 4", "refuted", 5)
built_in("trim-ssync --robots 4 --fault byzantine --fault byzantine", "refuted", 5)
built_in("ad --fault crash --goal gather-all", "refuted", 5)
for wrong in ["connected/for_good", "gather/mean", "gather/even_split", "gather/nearest", "gather/farthest"]:
    outside(wrong, "refuted")
outside("converge/one_too_many", "refuted")
outside("gather/tower_or_centre", "refuted")
outside("gather-all/ad", "refuted")
for wrong in ["gather/absolute_tolerance", "gather/exact_ties", "gather/rough_weber_point", "gather/forgets_isosceles"]:
    outside(wrong, "refuted")
outside("gather/short_steps", "refuted")
outside("converge/leaves_itself_out", "undecided")
os.environ["PYTHONPATH"] = str(ROOT / "python")
for example in LITERATURE:
    check(f"{example.name} --bug", words_for_example(example, "--bug"), "refuted", 10)

heading("A check with its diagnosis, over the same check without that time")
ratios = {name: cost_of_diagnosis(name) for name in WRONG if name not in ENDLESS}
worst = max(ratios, key=ratios.__getitem__)
report(f"the median of {len(ratios)} planted bugs", f"{statistics.median(ratios.values()):.2f}")
report(f"the worst, {worst}", f"{ratios[worst]:.2f}", "under 1.2", ratios[worst] < 1.2)

heading("A check that searches on for a failure of the algorithm, over one that stops at the first failure")
for wrong in "gather/absolute_tolerance", "gather/exact_ties", "gather/short_steps":
    report(wrong, f"{cost_of_further_search(wrong):.2f}")

heading("Survivals")
for algorithm in ["cog", "go-to-centre", "gather", "down-right", "late-compass"]:
    built_in(f"{algorithm} --robots 5", "survived", 30)
built_in("trim-async --robots 5 --fault byzantine", "survived", 30)
outside("connected/right", "survived")
outside("circle/right", "survived")
check("gather/right with 6 robots", [*words_for("gather/right"), "--robots", 6, "--starts", "uneven"], "survived", 30)
for example in LITERATURE:
    check(example.name, words_for_example(example), "survived", 30)
built_in("go-to-centre --robots 12", "survived", 60)
peak_mb = max(cost.peak_kb for cost in costs) / 1024
report("peak memory of any of these", f"{peak_mb:.0f} MB", "under 500 MB", peak_mb < 500)

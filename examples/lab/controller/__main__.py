"""A controller in several files. It reads an activation on each line, and writes an answer."""

import json
import sys

from sectors import target_for

for line in sys.stdin:
    activation = json.loads(line)
    target = target_for(complex(*activation["snapshot"][0]), activation["algorithm"]["phi_deg"])
    print(json.dumps({"target": [target.real, target.imag]}), flush=True)

#!/usr/bin/env bash
# Plays this folder's experiment as ../lab/run.sh plays its own. The kernel must have netem. See docs/lab.md.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
ASKEW_EXPERIMENT=$here exec bash "$here/../lab/run.sh" "$@"

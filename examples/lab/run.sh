#!/usr/bin/env bash
# Brings up a scheduler and robots in containers, plays sweep.json on them, and takes them down again. It leaves
# rows.csv and figure.svg in the folder that is its argument, or in ./results. The exit code is 0 if every row was
# played. docs/lab.md describes the files, and the variables that it reads.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
experiment=${ASKEW_EXPERIMENT:-$here}
results=${1:-results}
mkdir -p -- "$results"

if [[ ${ASKEW_COMPOSE:-} ]]; then
    compose=("$ASKEW_COMPOSE")
elif docker compose version >/dev/null 2>&1; then
    compose=(docker compose)
else
    compose=(docker-compose)
fi
compose+=(--file "$experiment/docker-compose.yml" --project-name "${ASKEW_PROJECT:-askew-$(basename "$experiment")}")

if [[ ! ${ASKEW_IMAGE:-} ]]; then
    if [[ ! -f $here/../../Dockerfile ]]; then
        echo "$0: this is not in a clone of askew; set ASKEW_IMAGE to an image of its target python" >&2
        exit 2
    fi
    ASKEW_IMAGE=askew-python
    docker build --build-arg "BASE_IMAGE=${ASKEW_BASE_IMAGE:-debian:bookworm-slim}" --target python \
        --tag "$ASKEW_IMAGE" "$here/../.."
fi
export ASKEW_IMAGE

trap '"${compose[@]}" down --volumes --timeout 2' EXIT
"${compose[@]}" up --detach --build

# The files come out as an archive, so they belong to you and not to the container's user.
if ! "${compose[@]}" exec -T scheduler python3 /usr/share/askew/examples/lab/client.py <"$experiment/sweep.json" |
    tar -x --no-same-owner -C "$results"; then
    "${compose[@]}" logs --tail 10 >&2
    exit 1
fi
echo "The rows and the figure are in $results."

name: CI
on: [push, pull_request]
permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # .ci/run needs Debian 12: Ubuntu's Chromium is a snap, and its linters are of other versions. The tests of the
      # image and the Compose stack need root, and a Docker engine that shares their files and their loopback. So the
      # container is privileged and starts an engine of its own, which keeps its images on a volume. It gets the
      # host's Compose v2, which Debian 12 lacks.
      - name: Run .ci/run on Debian 12
        run: |
          docker run --rm --init --privileged --cgroupns=host --volume /var/lib/docker \
            --volume /usr/libexec/docker/cli-plugins:/usr/local/lib/docker/cli-plugins:ro \
            --volume "$GITHUB_WORKSPACE:/checkout:ro" debian:bookworm bash -euc '
              cp -R /checkout /askew
              cd /askew
              make/install-packages.sh <(printf "%s\n" docker.io docker-compose)
              dockerd > /var/log/dockerd.log 2>&1 &
              timeout 60 sh -c "until docker info > /dev/null 2>&1; do sleep 1; done" || { cat /var/log/dockerd.log; exit 1; }
              .ci/run
            '

import os
import signal
from typing import NamedTuple

import pytest
from docker_host import PROJECT, adopt_base, clean_up, docker, make_base, reaches_packages
from harness import ROOT
from stack import PROFILES, Stack


class Base(NamedTuple):
    image: str
    online: bool  # its containers can install packages


@pytest.fixture(scope="session")
def base(tmp_path_factory):
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that a cancelled job cleans up too
    docker("info")
    image, folder = f"{PROJECT}-base", tmp_path_factory.mktemp("base")
    try:
        if given := os.environ.get("ASKEW_BASE_IMAGE"):
            adopt_base(image, given, folder)
        else:
            make_base(image, ["make"], folder)
        online = reaches_packages(image)
        if not online and not given:
            listed = [name for path in ROOT.glob("make/packages/build*.txt") for name in path.read_text().split()]
            make_base(image, ["make", "python3", *listed], folder)
        yield Base(image, online)
    finally:
        clean_up()


@pytest.fixture(scope="session")
def build_image(base):
    """Builds a stage of the Dockerfile, or with no name the last."""

    def build(stage=None):
        tag = f"{PROJECT}-stage-{stage or 'last'}"
        target = ["--target", stage] if stage else []
        docker("build", "--force-rm", "--build-arg", f"BASE_IMAGE={base.image}", *target, "--tag", tag, ".")
        return tag

    return build


@pytest.fixture(scope="module")
def stack(base):
    """As `docker compose up` leaves it."""
    stack = Stack(base.image)
    try:
        stack.compose("up", "--detach")
        stack.await_health()
        yield stack
    finally:
        print(stack.compose(*PROFILES, "logs", "--no-color", "--tail", "40"))  # shown after a failure
        stack.compose(*PROFILES, "down", "--volumes", "--remove-orphans")

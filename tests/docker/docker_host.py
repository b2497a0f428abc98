"""The machine's Docker engine, and fresh systems made from the machine's own apt sources."""

import os
import platform
import re
import subprocess
import uuid

from harness import ROOT

# Everything made here has this in its name or its label, and nothing else is removed.
PROJECT = f"askew-test-{uuid.uuid4().hex[:8]}"
LABEL = f"askew-test={PROJECT}"


def attempt(*words, timeout=1200, **options):
    options = {"stdin": subprocess.DEVNULL, "cwd": ROOT, **options}
    command = [str(word) for word in words]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=timeout, **options)


def output(*words, **options):
    done = attempt(*words, **options)
    assert done.returncode == 0, f"{words} exited {done.returncode}:\n{done.stdout[-8000:]}\n{done.stderr[-4000:]}"
    return done.stdout.strip()


def docker(*words, **options):
    return output("docker", *words, **options)


def compose_v2(folder):
    """The path of one program that is Compose v2."""
    if given := os.environ.get("ASKEW_COMPOSE_V2"):
        return os.path.abspath(given)
    assert not attempt("docker", "compose", "version").returncode, "install Compose v2, or set ASKEW_COMPOSE_V2"
    wrapper = folder / "compose"
    wrapper.write_text('#!/bin/sh\nexec docker compose "$@"\n')
    wrapper.chmod(0o755)
    return str(wrapper)


def inspect(name, field):
    return docker("inspect", "--format", "{{" + field + "}}", name)


def run_script(image, script, *flags, **options):
    """Runs a shell script in a new container, up to its first failure."""
    return docker("run", "--rm", "--init", "--interactive", *flags, image, "sh", "-euc", script, **options)


def apt_sources(release):
    """The distribution's own sources. A third party's would need its key."""
    layout = "deb $(REPO_URI) $(RELEASE) $(COMPONENT)"
    lines = output("apt-get", "indextargets", "--no-release-info", "--format", layout, "Identifier: Packages")
    own = [line for line in lines.splitlines() if re.search(rf" {release}(-updates|-security)? (main|universe)$", line)]
    assert own, f"apt has no sources for {release}"
    return list(dict.fromkeys(own))


def bootstrap(target, packages, *flags, **options):
    """Makes a system with only apt and the packages."""
    release = platform.freedesktop_os_release()["VERSION_CODENAME"]
    settings = re.findall(r"^Acquire::(?:Check-|https?::|Retries).*", output("apt-config", "dump"), re.MULTILINE)
    flags = [*flags, *(f"--aptopt={setting}" for setting in [*settings, 'Acquire::Languages "none";'])]
    flags += ["--variant=apt", "--dpkgopt=force-unsafe-io", f"--include={','.join(packages)}"]
    return output("mmdebstrap", *flags, release, target, *apt_sources(release), **options)


def make_base(name, packages, folder):
    """Every image and container that descends from it inherits its label."""
    archive = folder / "base.tar"
    bootstrap(archive, packages)
    docker("import", "--change", f"LABEL {LABEL}", archive, name)
    archive.unlink()


def adopt_base(name, given, folder):
    (folder / "Dockerfile").write_text(f"FROM {given}\nLABEL {LABEL}\n")
    docker("build", "--tag", name, folder)


def reaches_packages(image):
    if os.environ.get("ASKEW_DOCKER_OFFLINE"):
        return False
    update = ["timeout", "120", "apt-get", "update", "--error-on=any"]
    return attempt("docker", "run", "--rm", image, *update).returncode == 0


def clean_up():
    if containers := docker("ps", "--all", "--quiet", "--filter", f"label={LABEL}").split():
        docker("rm", "--force", "--volumes", *containers)
    docker("image", "prune", "--all", "--force", "--filter", f"label={LABEL}")

"""The README's first two commands, on a system that has only its base and make."""

import re
import shlex
import tarfile

from docker_host import bootstrap, output, run_script
from harness import ROOT

SECONDS = 3000


def pack_clone(archive):
    names = output("git", "ls-files", "--cached", "--others", "--exclude-standard").splitlines()
    with tarfile.open(archive, "w") as tar:
        for name in names:
            if (ROOT / name).exists():
                tar.add(ROOT / name, f"askew/{name}")


def test_the_readme_sets_up_a_bare_system(base, tmp_path):
    commands = re.search(r"```sh\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[1]
    assert [line.split("#")[0].strip() for line in commands.splitlines()] == ["make deps demo", "make deps test"]
    archive = tmp_path / "clone.tar"
    pack_clone(archive)
    # A base that was given may lack make. The tests of searches take long, and need no package that the others do not.
    script = "cd /opt; tar x; cd askew; echo make | make/install-packages.sh -\n"
    script += f"export PYTEST_FLAGS='--ignore-glob=*/test_check*'\n{commands}"
    if base.online:
        with open(archive) as clone:
            printed = run_script(base.image, script, stdin=clone, timeout=SECONDS)
    else:
        log = tmp_path / "printed"
        inside = shlex.join(["env", "-i", "HOME=/root", "PATH=/usr/sbin:/usr/bin:/sbin:/bin", "sh", "-euc", script])
        hook = f'bash -o pipefail -c \'"$@" | tee "$0"\' {shlex.quote(str(log))} chroot "$1" {inside}'
        hook = f"exec <{shlex.quote(str(archive))}; {hook}"
        bootstrap("/dev/null", ["make"], f"--customize-hook={hook}", timeout=SECONDS)
        printed = log.read_text()
    assert "gathered" in printed
    assert re.search(r"^\d+ passed", printed, re.MULTILINE), printed[-4000:]

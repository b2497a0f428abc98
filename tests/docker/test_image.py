"""The image, the package and `make install`, each used by someone who is not root and has no clone."""

import pytest
from docker_host import docker, inspect, run_script

USE = """
    test ! -e /src
    cd /var/tmp
    as_nobody() { setpriv --reuid=nobody --regid=nogroup --clear-groups "$@"; }
    as_nobody askew --version
    as_nobody askew run $prefix/share/askew/examples/scenarios/first-run.json --trace run.jsonl
    as_nobody askew replay run.jsonl --json
    as_nobody test -r $prefix/share/askew/schemas/scenario.schema.json
    as_nobody bash -c ". $prefix/share/bash-completion/completions/askew; complete -p askew"
"""
LEFT_NOTHING = "test -z \"$(find /usr -name '*askew*')\""
WAYS = {
    "install": f"""
        make install; cp -a /src /root/src; rm -r /src; prefix=/usr/local
        {USE}
        test -s $prefix/share/man/man1/askew-serve.1
        make -C /root/src uninstall; {LEFT_NOTHING}
    """,
    "package": f"""
        dpkg --path-include='*' --install build/askew_*.deb; rm -r /src; prefix=/usr
        {USE}
        zgrep -q listen $prefix/share/man/man1/askew-serve.1.gz
        test -z "$(dpkg --verify askew)"
        dpkg --remove askew; {LEFT_NOTHING}
    """,
}


@pytest.mark.parametrize("way", WAYS)
def test_an_installation_works_for_another_user_after_the_clone_is_deleted(build_image, way):
    assert '"verdict":"gathered"' in run_script(build_image("build"), WAYS[way], "--network=none").replace(" ", "")


def test_the_image_adds_little_to_its_base_and_runs_by_itself(base, build_image):
    image = build_image()
    assert int(inspect(image, ".Size")) - int(inspect(base.image, ".Size")) < 20e6
    assert "Usage: askew" in docker("run", "--rm", "--network=none", image)
    assert "gathered" in run_script(image, 'test "$(id -u)" != 0; askew run --trace run.jsonl', "--network=none")

"""The route that describes rules to the page's rule editor."""

import pytest
from viewer_client import SD_PRINTED, view


@pytest.fixture
def read(start):
    site = view(start, SD_PRINTED)
    return lambda rules, **more: site.json("/api/viewer/rules", {"rules": rules, **more})


def test_sector_boundaries_follow_phi_and_mark_their_closed_ends(read):
    reading = read("[120+phi, 270): approach\n[-90, 60-phi]: wait\nelse: rotate(120+2*phi)", phi=20)
    assert [tuple(each.values()) for each in reading["boundaries"]] == [(0, 1, 1), (40, 1, 2), (140, 0, 0), (270, 1, 1)]
    assert [rule["deed"] for rule in reading["rules"]] == ["approach", "wait", "rotate"]
    (north,) = [each for each in reading["targets"] if each["seen_at"] == 90]
    assert north["target"] == pytest.approx([-0.34202, -0.93969], abs=1e-5)


def test_a_single_direction_and_a_gap_in_the_rules_show(read):
    assert [tuple(each.values()) for each in read("[45,45]:half")["boundaries"]] == [(0, -1, -1), (45, 0, -1)]


def test_each_pair_of_lights_has_its_ring(read):
    reading = read("1*=:S 00:S1 10:O1 11:H0", own=1, other=7)
    assert (reading["colors"], reading["other"], reading["together"], reading["boundaries"][0]["after"]) == (2, 1, 0, 3)


def test_a_mistake_has_its_position_and_an_unreachable_rule_a_warning(read):
    text = "# é\nelse: aproach"
    mistake = read(text)
    assert mistake["error"].startswith("line 2, column 7") and text.encode()[mistake["offset"] :] == b"aproach"
    assert "line 2" in read("else: wait\n[0,90]: half")["warnings"]
    assert "string" in read(7)["error"]

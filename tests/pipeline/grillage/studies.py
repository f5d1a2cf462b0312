"""Studies to test on, and a judge of results that shares no code with the product."""

import numpy as np
import pytest
from scipy.spatial import Delaunay

FIXED, PINNED = ["w", "rx", "ry"], ["w"]
FREEDOMS = ("w", "rx", "ry")


def listed(points, links, supports, loads, moment=1.0, torque=0.5, sides=None):
    """Nodes are numbered from 0, and a link's third item names its section."""
    return {
        "kind": "grillage",
        "method": "polygon" if sides else "cutting-plane",
        "options": {"sides": sides} if sides else {},
        "nodes": [{"id": str(n), "x": float(x), "y": float(y)} for n, (x, y) in enumerate(points)],
        "members": [
            {"id": f"{a}-{b}", "from": str(a), "to": str(b), "section": name[0] if name else "a"}
            for a, b, *name in links
        ],
        "supports": [{"node": str(node), "fix": fix} for node, fix in supports.items()],
        "loads": [{"node": str(node), "p": float(p)} for node, p in loads.items()],
        "sections": {"a": {"plastic_moment": moment, "plastic_torque": torque}},
    }


def beam(bays, supports, loads, angle=0.0, **others):
    """Bays of length 1, at an angle to the x axis."""
    points = np.outer(range(bays + 1), [np.cos(angle), np.sin(angle)])
    return listed(points, [(n, n + 1) for n in range(bays)], supports, loads, **others)


def irregular(seed, count=9, sides=None):
    """A triangulation of random points, with three sections and loads of both signs."""
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 10, (count, 2))
    pairs = {tuple(sorted(t[[i - 1, i]])) for t in Delaunay(points).simplices for i in range(3)}
    links = [(a, b, "abc"[rng.integers(3)]) for a, b in sorted(pairs)]
    supports = {0: FIXED, 1: PINNED, 2: ["w", "ry"], 3: PINNED}
    loads = {node: rng.uniform(-0.3, 1) for node in range(3, count)}
    study = listed(points, links, supports, loads, sides=sides)
    study["sections"]["b"] = {"plastic_moment": 3.0, "plastic_torque": 0.4}
    study["sections"]["c"] = {"plastic_moment": 2.0, "plastic_torque": 0.0}
    return study


def actions(study, member, moment_from, moment_to, torque):
    """What a member puts on its two nodes, as a free body: a downward force, and couples."""
    places = {node["id"]: np.array([node["x"], node["y"], 0.0]) for node in study["nodes"]}
    chord = places[member["to"]] - places[member["from"]]
    along = chord / np.linalg.norm(chord)
    across = np.cross([0, 0, 1], along)
    first, last = -moment_from * across + torque * along, moment_to * across - torque * along
    lift = np.cross(chord, first + last)[2] / (chord @ chord)  # on the last node, by moments
    return (member["from"], np.r_[lift, first[:2]]), (member["to"], np.r_[-lift, last[:2]])


def unbalanced(study, factor, forces):
    """The net action on every freedom that is not held."""
    totals = {node["id"]: np.zeros(3) for node in study["nodes"]}
    for load in study["loads"]:
        totals[load["node"]][0] += factor * load["p"]
    for member, row in zip(study["members"], forces, strict=True):
        for node, action in actions(study, member, *row):
            totals[node] += action
    for support in study["supports"]:
        totals[support["node"]][[FREEDOMS.index(name) for name in support["fix"]]] = 0
    return np.concatenate(list(totals.values()))


def strengths(study):
    sections = [study["sections"][member["section"]] for member in study["members"]]
    return np.array([[s["plastic_moment"]] * 2 + [s["plastic_torque"]] for s in sections])


def assert_safe(study, result):
    """The lower-bound theorem's two conditions."""
    members = result["design"]["members"]
    keys = "moment_from", "moment_to", "torque"
    forces = np.array([[members[m["id"]][key] for key in keys] for m in study["members"]])
    assert (
        np.abs(unbalanced(study, result["objective"], forces)).max() < 1e-9 * np.abs(forces).max()
    )
    limits = strengths(study)
    assert not forces[limits == 0].any()
    ratios = forces / np.where(limits, limits, 1)
    assert (ratios[:, :2] ** 2 + ratios[:, 2:] ** 2).max() <= 1 + 1e-12


def mechanism_factor(study, result):
    """The upper-bound theorem on the circle, once the hinges are shown to fit the motion."""
    mechanism = result["mechanism"]
    motion = {node: np.array([m[f] for f in FREEDOMS]) for node, m in mechanism["nodes"].items()}
    for support in study["supports"]:
        assert not any(mechanism["nodes"][support["node"]][name] for name in support["fix"])
    hinges = {(h["member"], h["node"]): (h["rotation"], h["twist"]) for h in mechanism["hinges"]}
    work = 0.0
    for member, (moment, _, torque) in zip(study["members"], strengths(study), strict=True):
        ends = np.array([hinges.get((member["id"], member[end]), (0, 0)) for end in ("from", "to")])
        strains = [
            -sum(a @ motion[n] for n, a in actions(study, member, *unit)) for unit in np.eye(3)
        ]
        assert ends[:, 0] == pytest.approx(strains[:2], abs=1e-8)
        assert not torque or ends[:, 1].sum() == pytest.approx(strains[2], abs=1e-8)
        work += np.hypot(moment * ends[:, 0], torque * ends[:, 1]).sum()
    return work / sum(load["p"] * motion[load["node"]][0] for load in study["loads"])

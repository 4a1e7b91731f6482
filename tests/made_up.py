"""Seeded tables and scenarios."""

import numpy as np
import pandas as pd

from lexgp_core import Scenario

CLASHING = [401, 413, 418, 419, 422, 430, 431, 432, 437, 442, 446, 469]
"""Seeds whose limits per head leave no plan, with `sharing` and `controls=seed % 3 > 0`."""


def small(rows, *, x=None, y=None, **settings):
    """One input x and one output y, of equal weight."""
    frame = pd.DataFrame(rows, index=["x", "y"], dtype=float).T.rename_axis("Unit")
    variables = {"x": {"role": "input", **(x or {})}, "y": {"role": "output", **(y or {})}}
    return frame, Scenario.from_dict({"variables": variables, **settings})


def random_case(seed, *, units=None, controls=False, sharing=False):
    """A table with zeros, twins and mixed scales, and the settings of a scenario for it."""
    random = np.random.default_rng(seed)
    count = units or int(random.integers(4, 16))
    kinds = ["input"] * random.integers(1, 3) + ["output"] * random.integers(1, 4)
    kinds += list(random.choice(["fixed input", "fixed output"], random.integers(0, 3)))
    size = random.lognormal(0, 0.8, count)
    columns, variables = {}, {}
    for q, kind in enumerate(kinds):
        values = np.round(50 * size * random.lognormal(0, 0.35, count) + 1, random.integers(0, 3))
        if q and random.random() < 0.3:
            values[1:][random.random(count - 1) < 0.25] = 0
        columns[f"v{q}"] = values * 10.0 ** random.integers(-2, 6)
        variables[f"v{q}"] = {"role": str(kind).removeprefix("fixed ")}
        if kind.startswith("fixed"):
            variables[f"v{q}"]["fixed"] = True
        else:
            weight = 0.0 if q and random.random() < 0.12 else random.uniform(0.1, 1)
            goal = random.uniform(-25, 8) if kind == "input" else random.uniform(-8, 35)
            variables[f"v{q}"] |= {"weight": weight, "change_pct": goal}
    frame = pd.DataFrame(columns, pd.Index([f"U{r}" for r in range(count)], name="Unit"))
    frame["Group"] = random.choice(list("ABC"), count)
    frame.iloc[-1] = frame.iloc[0]
    settings = {"variables": variables}
    if controls:
        _add_controls(random, frame, settings)
    if sharing:
        _add_sharing(random, frame, settings)
    return frame, settings


def _add_controls(random, frame, settings):
    """Today's figures meet all of these limits, so there is always a plan."""
    settings |= {
        "data": {"group_column": "Group"},
        "finish": str(random.choice(["efficient", "closest"])),
        "returns_to_scale": "constant" if random.random() < 0.25 else "variable",
        "p3_as_printed": bool(random.random() < 0.2),
        "minimax_totals": float(random.choice([0, 0, 0.6])),
        "minimax_units": float(random.choice([0, 0, 0.4])),
    }
    names = [name for name, v in settings["variables"].items() if not v.get("fixed")]
    for name in names:
        for key in ("max_cut_pct", "max_rise_pct", "group_max_cut_pct", "group_max_rise_pct"):
            if random.random() < 0.3:
                settings["variables"][name][key] = random.uniform(0, 30)
    held, favoured, *_rest = random.permutation(frame.index[1:-1]).tolist()
    name = str(random.choice(names))
    today = float(frame.loc[favoured, name])
    own = {"change_pct": random.uniform(-10, 10), "min": 0.9 * today, "max": 1.2 * today}
    settings["units"] = {
        held: {"hold": bool(random.random() < 0.6)},
        favoured: {
            "importance": float(random.choice([0, 1, 3])),
            "variables": {
                name: {key: value for key, value in own.items() if random.random() < 0.6}
            },
        },
    }


def _add_sharing(random, frame, settings):
    """Today's figures may break a limit per head, so there is not always a plan."""
    settings |= {
        "finish": str(random.choice(["even", "even", "even", "closest", "efficient"])),
        "share_by": str(random.choice(["size", "own"])),
        "by_slack": float(random.choice([0, 0.5, 1])),
    }
    variables, ease = settings["variables"], random.choice([1, 0.3])
    adjustable = [name for name, v in variables.items() if not v.get("fixed")]
    for name in adjustable:
        variables[name]["change_pct"] *= float(ease)
    if random.random() < 0.4:
        frame["Kind"] = [*random.choice(["x", "y"], len(frame) - 1), ""]
        frame.loc[frame.index[-1], "Kind"] = frame["Kind"].iloc[0]
        settings.setdefault("data", {})["kind_column"] = "Kind"
    for unit in frame.index[random.random(len(frame)) < random.choice([0, 0.25])]:
        settings.setdefault("units", {}).setdefault(unit, {})["peer"] = False
    fixed = [name for name in variables if name not in adjustable and frame[name].all()]
    if fixed and random.random() < 0.7:
        name = str(random.choice(adjustable))
        each = frame[name] / frame[fixed[0]]
        limits = {"min_per": float(each.quantile(0.15)), "max_per": float(each.quantile(0.9))}
        variables[name] |= {"per": fixed[0]} | {
            k: v for k, v in limits.items() if random.random() < 0.7
        }


def mixed_case(seed, *, units=None):
    """With unwanted results, margins, processes and links, each at random. It always has a plan."""
    frame, settings = random_case(seed, units=units, controls=seed % 3 > 0, sharing=seed % 2 > 0)
    random, variables = np.random.default_rng([seed, 1]), settings["variables"]
    for variable in variables.values():
        for key in ("per", "min_per", "max_per"):
            variable.pop(key, None)

    def add_column(name, **keys):
        frame[name] = np.round(frame["v0"] * random.lognormal(0, 0.4, len(frame)), 4)
        variables[name] = keys

    if random.random() < 0.5:
        add_column("waste", role="undesirable", change_pct=random.uniform(-20, 3))
    if random.random() < 0.6:
        processes = {title: {"inputs": ["v0"], "outputs": []} for title in ("first", "second")}
        wanted = [name for name, v in variables.items() if v["role"] == "output"]
        for name, variable in list(variables.items())[1:]:
            side = "inputs" if variable["role"] == "input" else "outputs"
            processes["second" if name == wanted[0] else random.choice([*processes])][side] += [
                name
            ]
        keys = [{}, {"fixed": True}, {"max_cut_pct": 10, "max_rise_pct": 15}][random.integers(3)]
        if random.random() < 0.7:
            add_column("link", role="link", **keys)
            processes["second"]["inputs"].append("link")
        processes["first"]["outputs"].append("link" if "link" in variables else wanted[-1])
        settings["processes"] = processes
    if random.random() < 0.6:
        settings["caution"] = float(random.choice([1, 0.5]))
        for name, variable in variables.items():
            if (form := random.integers(3)) == 1:
                variable["margin_pct"] = random.uniform(0, 8)
            elif form == 2:
                variable |= {"low": f"{name} low", "high": f"{name} high"}
                frame[f"{name} low"] = frame[name] * random.uniform(0.85, 1, len(frame))
                frame[f"{name} high"] = frame[name] * random.uniform(1, 1.1, len(frame))
    frame.iloc[-1] = frame.iloc[0]
    return frame, settings

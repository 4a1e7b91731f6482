"""Equations (13) to (21) as the paper states them: n² peer weights, and one solve a level.

With the even finish, the ways of sharing, limits per head, kinds and barred peers; with unwanted
results, margins and processes.
It shares no code with lexgp_core, and is what the fast solver is tested and timed against.
"""

from functools import cached_property

import cvxpy as cp
import numpy as np
from scipy.optimize import milp


class NoPlan(Exception):
    pass


class Reference:
    def __init__(self, frame, settings):
        """`frame` is indexed by unit, and `settings` are the keys of a scenario file."""
        self.settings, self.frame = settings, frame
        variables = settings["variables"]
        free = [name for name, v in variables.items() if not v.get("fixed")]
        self.links = [name for name in free if variables[name]["role"] == "link"]
        self.names = [name for name in free if name not in self.links]
        self.variables = [variables[name] for name in self.names]
        self.terms = [settings.get("units", {}).get(unit, {}) for unit in frame.index]
        self.z = z = frame[self.names].to_numpy(float)
        column = settings.get("data", {}).get("kind_column")
        kind = frame[column].to_numpy() if column else np.zeros(len(frame))
        peer = np.array([terms.get("peer", True) for terms in self.terms])
        self.may_mix = ((kind[:, None] == kind) & peer) | np.eye(len(frame), dtype=bool)
        self._radial = {}
        self.s = np.array([_sign(v) for v in self.variables])
        self.T = T = z.sum(axis=0)
        w = np.array([v.get("weight", 1.0) for v in self.variables], float)
        self.w = w = w / w.sum()
        change = np.array([_change(v, t) or 0 for v, t in zip(self.variables, T, strict=True)])
        self.A = T + change

        size = (z / T) @ w  # (12)
        omega = size * [terms.get("importance", 1) for terms in self.terms]
        self.omega = omega / omega.sum()
        delta = np.zeros_like(z)
        for q in range(len(T)):  # (10), (11)
            own = [
                0 if terms.get("hold") else _change(self._own(r, q), z[r, q])
                for r, terms in enumerate(self.terms)
            ]
            free = np.array([value is None for value in own])
            delta[~free, q] = [value for value in own if value is not None]
            rest, basis = change[q] - delta[:, q].sum(), size
            if settings.get("share_by") == "own":
                basis = z[:, q]
            part = basis[free] / basis[free].sum() if basis[free].sum() else 0 * basis[free]
            role = self.variables[q]["role"]
            if (k := settings.get("by_slack")) and self.s[q] * rest < 0 and role != "undesirable":
                score = np.nan_to_num(self.radial(role), nan=1)
                if (room := (z[:, q] * (1 - score) * (score < 1 - 1e-7))[free]).sum():
                    part = (1 - k) * part + k * room / room.sum()
            delta[free, q] = part * rest
        self.g = np.maximum(0, z + delta)
        share = np.outer(size, T)
        divisor = np.where(self.g > 0.001 * share, self.g, share)
        self.over_N = np.divide(1, divisor, out=np.zeros_like(z), where=share > 0)
        w3 = w
        if settings.get("p3_as_printed") and settings.get("finish", "efficient") == "efficient":
            w3 = np.where(self.s > 0, 1, w)
        self.p3_cost = np.outer(self.omega, w3) * self.over_N

    def _own(self, r, q):
        return self.terms[r].get("variables", {}).get(self.names[q], {})

    def radial(self, side, returns=None, without_itself=False):
        """A linear program a unit, by SciPy."""
        returns = returns or self.settings.get("returns_to_scale", "variable")
        if (key := (side, returns, without_itself)) in self._radial:
            return self._radial[key]
        variables = self.settings["variables"]
        figures = self.frame[list(variables)].to_numpy(float)
        x = figures / figures.mean(axis=0) * [_sign(v) for v in variables.values()]
        scaled = np.array([v["role"] == side and not v.get("fixed") for v in variables.values()])
        scores = np.full(len(x), np.nan)
        for r, own in enumerate(x):
            peers = x[self.may_mix[r] & ~(without_itself & (np.arange(len(x)) == r))]
            if not len(peers) or not (own * scaled).any():
                continue
            sense = 1 if side == "input" else -1
            factor = _step(sense, -own * scaled, peers, own * ~scaled, returns, least=0)
            if side == "input" or factor > 1e-9:
                scores[r] = factor if side == "input" else 1 / factor
        self._radial[key] = scores
        return scores

    def bounds(self, names=None):
        z = self.frame[names := names or self.names].to_numpy(float)
        lower, upper = np.zeros_like(z), np.full_like(z, np.inf)
        for (r, q), today in np.ndenumerate(z):
            variable = self.settings["variables"][names[q]]
            own = self.terms[r].get("variables", {}).get(names[q], {})
            heads = self.frame[variable["per"]].iloc[r] if "per" in variable else 0
            cut = today * (1 - variable.get("max_cut_pct", 100) / 100)
            lower[r, q] = own.get("min", max(cut, heads * variable.get("min_per", 0)))
            if "max_rise_pct" in variable:
                upper[r, q] = today * (1 + variable["max_rise_pct"] / 100)
            if "max_per" in variable:
                upper[r, q] = min(upper[r, q], heads * variable["max_per"])
            upper[r, q] = own.get("max", upper[r, q])
            if self.terms[r].get("hold"):
                lower[r, q], upper[r, q] = max(lower[r, q], today), min(upper[r, q], today)
        return lower, upper

    def group_bounds(self):
        """(rows, variable, least, most) for each limit on a group's total."""
        column = self.settings.get("data", {}).get("group_column")
        for group in self.frame[column].unique() if column else []:
            rows = (self.frame[column] == group).to_numpy()
            for q, variable in enumerate(self.variables):
                today = self.z[rows, q].sum()
                if "group_max_cut_pct" in variable:
                    yield rows, q, today * (1 - variable["group_max_cut_pct"] / 100), np.inf
                if "group_max_rise_pct" in variable:
                    yield rows, q, 0, today * (1 + variable["group_max_rise_pct"] / 100)

    def signs_by_process(self):
        variables = self.settings["variables"]
        whole_unit = {None: {name: _sign(v) for name, v in variables.items()}}
        return {
            title: dict.fromkeys(process["inputs"], 1)
            | {n: 1 if variables[n]["role"] == "undesirable" else -1 for n in process["outputs"]}
            for title, process in self.settings.get("processes", {}).items()
        } or whole_unit

    def worse(self, name, sign):
        """The figures of a variable as others take them for a peer's."""
        variable, z = self.settings["variables"][name], self.frame[name]
        column = variable.get("high" if sign > 0 else "low")
        end = self.frame[column] if column else z * (1 + sign * variable.get("margin_pct", 0) / 100)
        return (z + self.settings.get("caution", 1) * (end - z)).to_numpy()

    def technology(self, t, links=None, give=0):
        """(14)–(16), (22), (23), for targets in multiples of each variable's mean."""
        n, constraints = len(self.z), []
        for signs in self.signs_by_process().values():
            peers = cp.Variable((n, n), bounds=[0, np.where(self.may_mix, np.inf, 0)])
            for name, sign in signs.items():
                z, worse = (
                    f / self.frame[name].mean()
                    for f in (self.frame[name].to_numpy(), self.worse(name, sign))
                )
                mix = peers @ worse
                if (z != worse).any():
                    mix += cp.multiply(cp.diag(peers), z - worse)
                target = z
                if name in self.names:
                    target = t[:, self.names.index(name)]
                elif name in self.links:
                    target = links[:, self.links.index(name)]
                constraints.append(sign * (target - mix) >= -give)
            if self.settings.get("returns_to_scale") != "constant":
                constraints.append(cp.sum(peers, axis=1) == 1)
        return constraints

    def feasible_set(self):
        mean, (lower, upper) = self.T / len(self.z), self.bounds()
        if (lower > upper).any():
            raise NoPlan
        t = cp.Variable(self.z.shape, bounds=[lower / mean, upper / mean])
        links = None
        if self.links:
            means = self.frame[self.links].mean().to_numpy()
            bounds = [bound / means for bound in self.bounds(self.links)]
            links = cp.Variable(bounds[0].shape, bounds=bounds)
        constraints = self.technology(t, links)
        for rows, q, least, most in self.group_bounds():
            total = rows.astype(float) @ t[:, q]
            constraints.append(
                total >= least / mean[q] if least else total <= min(most / mean[q], 1e9)
            )
        return t, constraints

    def solve(self):
        """The optimal P1, P2 and P3. The even finish does not hold that P2."""
        n, mean, S = len(self.z), self.T / len(self.z), np.diag(self.s)
        t, constraints = self.feasible_set()
        D, d = cp.Variable(len(mean), nonneg=True), cp.Variable(t.shape, nonneg=True)
        constraints += [
            (cp.sum(t, axis=0) - self.A / mean) @ S <= D,  # (18), (20)
            (t - self.g / mean) @ S <= d,  # (17), (19)
        ]
        e = cp.multiply(self.w * mean / self.A, D)
        u = cp.sum(cp.multiply(self.w * mean * self.over_N, d), axis=1)
        left = t @ S
        if self.settings.get("finish") == "closest":
            left = cp.Variable(t.shape, nonneg=True)
            constraints += [t - self.g / mean <= left, self.g / mean - t <= left]
        a, b = self.minimax()
        levels = {  # (13)
            "P1": (1 - a) * cp.sum(e) + (a * cp.max(e) if a else 0),
            "P2": (1 - b) * self.omega @ u + (b * cp.max(u) if b else 0),
            "P3": cp.sum(cp.multiply(self.p3_cost * mean, left)),
        }
        if is_even := self.settings.get("finish") == "even":
            cost = self.p3_cost * self.over_N * mean**2
            levels["P3"] = cp.sum_squares(cp.multiply(np.sqrt(cost), t - self.g / mean))
        optimum = {}
        for name, level in levels.items():
            # An allowance leaks into the next level, so take the least that HiGHS will accept.
            for allowance in (1e-11, 1e-10, 1e-9, 1e-8):
                held = [
                    n * levels[k] <= n * (best + allowance)
                    for k, best in optimum.items()
                    if not (is_even and k == "P2")
                ]
                if (value := minimum(n * level, constraints + held)) is not None:
                    break
            else:
                raise NoPlan
            optimum[name] = value / n
        return optimum

    def minimax(self):
        b = 0 if self.settings.get("finish") == "even" else self.settings.get("minimax_units", 0)
        return self.settings.get("minimax_totals", 0), b

    def achievement(self, targets):
        t = targets[self.names].to_numpy()
        a, b = self.minimax()
        e = self.w * np.maximum(0, self.s * (t.sum(axis=0) - self.A)) / self.A
        u = (np.maximum(0, self.s * (t - self.g)) * self.over_N) @ self.w
        left = abs(t - self.g) if self.settings.get("finish") == "closest" else self.s * t
        if self.settings.get("finish") == "even":
            left = (t - self.g) ** 2 * self.over_N
        return {
            "P1": (1 - a) * e.sum() + a * e.max(),
            "P2": (1 - b) * self.omega @ u + b * u.max(),
            "P3": (self.p3_cost * left).sum(),
        }

    def slack(self, targets):
        """How far all targets together could improve, in means; None outside the technology."""
        problem, t, links = self._slack_program
        t.value = targets[self.names].to_numpy() * len(self.z) / self.T
        if self.links:
            links.value = (targets[self.links] / self.frame[self.links].mean()).to_numpy()
        value = optimum_of(problem)
        return None if value is None else -value

    @cached_property
    def _slack_program(self):
        t, better = cp.Parameter(self.z.shape), cp.Variable(self.z.shape)
        links = cp.Parameter((len(self.z), len(self.links))) if self.links else None
        gain = (t - better) @ np.diag(self.s)
        rows = self.technology(better, links, give=1e-9 * bool(self.links))
        return cp.Problem(cp.Minimize(-cp.sum(gain)), [*rows, gain >= -1e-9]), t, links

    def room_alone(self, targets, r, q):
        """How far one target could improve with the unit's others as they are, in means. It is
        negative, or NaN, for a target that no mix supports."""
        variables = self.settings["variables"]
        figures = np.column_stack([self.frame[name].to_numpy(float) for name in variables])
        own, places = figures[r].copy(), [list(variables).index(name) for name in self.names]
        own[places] = targets[r]
        scale = [_sign(v) for v in variables.values()] / figures.mean(axis=0)
        peers, along = (figures * scale)[self.may_mix[r]], np.arange(len(own)) == places[q]
        returns = self.settings.get("returns_to_scale", "variable")
        return _step(-1, along, peers, own * scale + 1e-11, returns, least=-np.inf)


def _step(sense, along, peers, limit, returns, least):
    """The s that minimises sense·s, where s·along + a mix of the peers ≤ limit. NaN if none."""
    rows = np.vstack([np.column_stack([along, peers.T]), [0] + [1] * len(peers)])
    low, high = (1, 1) if returns == "variable" else (0, np.inf)
    constraints = rows, [-np.inf] * len(limit) + [low], [*limit, high]
    zeros = [0] * len(peers)
    found = milp([sense, *zeros], constraints=constraints, bounds=([least, *zeros], np.inf))
    return found.x[0] if found.success else np.nan


def minimum(objective, constraints):
    return optimum_of(cp.Problem(cp.Minimize(objective), constraints))


def optimum_of(problem):
    try:
        if problem.objective.expr.is_pwl():
            tolerances = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
            problem.solve(cp.HIGHS, warm_start=False, **tolerances)
        else:
            problem.solve(cp.CLARABEL, tol_gap_abs=1e-10, tol_gap_rel=1e-10, tol_feas=1e-10)
    except (cp.SolverError, ValueError):
        return None
    return problem.value if problem.status == cp.OPTIMAL else None


def _sign(variable):
    return -1 if variable["role"] == "output" else 1


def _change(section, today):
    return today * section["change_pct"] / 100 if "change_pct" in section else section.get("change")

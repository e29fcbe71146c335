"""Common-cause groups, written out as one event for each combination of members that fails together."""

from dataclasses import replace
from itertools import combinations
from math import comb, prod

from silcase.core.errors import LimitError, quoted
from silcase.methods.trees.laws import Share, Unstated, usual_chance
from silcase.methods.trees.model import CommonCause, Gate, Logic

MAX_MEMBERS = 10
"""For all models but β, since the combinations double with each member."""


def shares(group: CommonCause) -> dict[int, float]:
    """For each k, the share of a member's total that strikes one given set of k members [Mosleh].

    β:    Q1 = 1 − β and Qn = β
    MGL:  Qk = ρ1…ρk · (1 − ρ(k+1)) / C(n−1, k−1), with ρ = 1, β, γ, … and then 0
    α:    Qk = k·αk / (C(n−1, k−1) · Σ j·αj), the form for tests that are not staggered
    φ:    Qk = φk

    >>> shares(CommonCause("pumps", ("a", "b", "c"), "mgl", (0.5, 0.25)))
    {1: 0.5, 2: 0.1875, 3: 0.125}
    """
    count, factors = len(group.members), group.factors
    if group.model == "beta":
        return {1: 1 - factors[0], count: group.in_series * factors[0]}
    if count > MAX_MEMBERS:
        raise LimitError(f"common-cause group {quoted(group.name)} is past the limit of {MAX_MEMBERS} members")
    if group.model == "phi":
        return dict(enumerate(factors, 1))
    if group.model == "mgl":
        rho = (1.0, *factors, 0.0)
        return {k: prod(rho[:k]) * (1 - rho[k]) / comb(count - 1, k - 1) for k in range(1, len(factors) + 2)}
    total = sum(k * alpha for k, alpha in enumerate(factors, 1))
    return {k: k * alpha / (comb(count - 1, k - 1) * total) for k, alpha in enumerate(factors, 1)}


def share_in_common(group: CommonCause) -> float:
    """Of a member's failures, those that take another member too."""
    return 1 - shares(group)[1]


def expand(logic: Logic, *, by_rate: bool = False) -> Logic:
    """Each member becomes an or gate over `[a]`, `[a, b]` and so on.

    A worse reading may leave the members unlike. A cause then lasts as long as in the slowest that it strikes.
    Other tools share out a member's probability, and its parts then come to less than the whole. `by_rate` shares out
    its rate, where it has one.
    """
    if not logic.common_causes:
        return logic
    gates, events = dict(logic.gates), dict(logic.events)
    for group in logic.common_causes:
        causes: dict[str, list[str]] = {member: [] for member in group.members}
        for size, share in shares(group).items():
            for struck in combinations(group.members, size):
                name = f"[{', '.join(struck)}]"
                while name in events or name in gates or name in logic.houses:
                    name += "′"
                law = max((logic.events[member] for member in struck), key=usual_chance)
                part = Share(law, share, common=size > 1, of_rate=by_rate and law.failure_rate > 0)
                events[name] = law if isinstance(law, Unstated) else part
                for member in struck:
                    causes[member].append(name)
        for member, names in causes.items():
            del events[member]
            gates[member] = Gate("or", tuple(names))
    return replace(logic, gates=gates, events=events, common_causes=())

"""A voted group followed event by event. It shares nothing with the Markov model but the description of the group."""

import math
import random


def next_test(now, interval, offset):
    return offset + interval * (math.floor((now - offset) / interval) + 1)


def simulate(group, hours, seed):
    """The share of time in a dangerous state, and the rate of failing while working. Each channel is one device."""
    rng, count = random.Random(seed), len(group.channels)
    devices = [channel.devices[0] for channel in group.channels]
    spare = group.voting.channels - group.voting.needed
    beta, beta_d = (group.beta, group.beta_d) if spare else (0, 0)
    causes = [((i,), "hidden", (1 - beta) * d.lambda_du) for i, d in enumerate(devices)]
    causes += [((i,), "detected", (1 - beta_d) * d.lambda_dd) for i, d in enumerate(devices)]
    causes.append((range(count), "hidden", beta * math.prod(d.lambda_du for d in devices) ** (1 / count)))
    causes.append((range(count), "detected", beta_d * math.prod(d.lambda_dd for d in devices) ** (1 / count)))
    rates = [rate for *_, rate in causes]
    state, until = ["ok"] * count, [math.inf] * count
    now = down = entries = 0
    was_dangerous = False
    while now < hours:
        strike, due = now + rng.expovariate(sum(rates)), min(until)
        down += was_dangerous * (min(strike, due) - now)
        now = min(strike, due)
        if strike < due:
            struck, kind, _ = rng.choices(causes, rates)[0]
            depth = rng.random()
            for i in (i for i in struck if state[i] == "ok" or state[i] == kind == "hidden"):
                upkeep = devices[i].maintenance
                offset = group.staggered * i / count * upkeep.proof_test
                interval = upkeep.proof_test if depth < upkeep.test_coverage else upkeep.mission
                if upkeep.partial_test and depth < upkeep.partial_test.coverage:
                    interval = upkeep.partial_test.interval
                end = next_test(now, interval, offset) if kind == "hidden" else now + rng.expovariate(1 / upkeep.mttr)
                state[i], until[i] = kind, max(end, until[i]) if state[i] == "hidden" else end
        else:
            i = until.index(due)
            repair = now + rng.expovariate(1 / devices[i].maintenance.mrt)
            state[i], until[i] = ("repair", repair) if state[i] == "hidden" else ("ok", math.inf)
        failed, detected = count - state.count("ok"), state.count("detected")
        shut_down = group.on_detected == "trip" and detected > spare >= failed - detected
        dangerous = failed > spare and not shut_down
        entries += dangerous and not was_dangerous
        was_dangerous = dangerous
    return down / now, entries / (now - down)

"""Prints nanoseconds a customer, the service level, and its standard error, for one steady queue."""
import random
import statistics
import sys
import time

import simpy

staff, rate, handle_seconds, wait_limit, horizon, replicates = map(float, sys.argv[1:])


def replicate(seed):
    draws, env, in_time = random.Random(seed), simpy.Environment(), []
    desk = simpy.Resource(env, int(staff))

    def customer():
        came = env.now
        with desk.request() as turn:
            yield turn
            in_time.append(env.now - came <= wait_limit)
            yield env.timeout(draws.expovariate(1 / handle_seconds))

    def arrivals():
        while env.now < horizon:
            yield env.timeout(draws.expovariate(rate))
            env.process(customer())

    env.process(arrivals())
    started = time.perf_counter()
    env.run()
    return (time.perf_counter() - started) * 1e9 / len(in_time), sum(in_time) / len(in_time)


costs, levels = zip(*map(replicate, range(int(replicates))))
print(min(costs), statistics.mean(levels), statistics.stdev(levels) / replicates**0.5)

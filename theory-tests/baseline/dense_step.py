"""Speed baseline: the refined recursion in dense MN x MN matrices.

    python3 dense_step.py NODES TAPS STEPS

The workload is in README.md. Prints the last MSD and the time of the fastest step.
"""
import sys
import time

import numpy as np

MU, GAMMA, RHO, EPSILON, NOISE_VARIANCE, REACH, AR1 = 0.01, 0.002, 0.0005, 1.0, 0.05, 2, 0.7
POINTS, WEIGHTS = np.polynomial.legendre.leggauss(24)


def hermite_terms(mean: np.ndarray, deviation: np.ndarray) -> list[np.ndarray]:
    """a_0 to a_3 of each weight's attractor, and the root of the rest of its variance."""
    jump = np.clip(-mean / deviation, -7, 7)[:, None]
    z = np.hstack([(jump + 7) / 2 * POINTS + (jump - 7) / 2, (7 - jump) / 2 * POINTS + (jump + 7) / 2])
    density = np.hstack([(jump + 7) / 2 * WEIGHTS, (7 - jump) / 2 * WEIGHTS]) * np.exp(-z * z / 2) / np.sqrt(2 * np.pi)
    w = mean[:, None] + deviation[:, None] * z
    g = np.sign(w) / (1 + EPSILON * np.abs(w))
    terms = [(density * g * he).sum(1) for he in (1, z, (z * z - 1) / np.sqrt(2), (z**3 - 3 * z) / np.sqrt(6))]
    return [*terms, np.sqrt(np.maximum(0, (density * g * g).sum(1) - sum(a * a for a in terms)))]


def run(nodes: int, taps: int, steps: int) -> tuple[float, float]:
    ring = sum(np.roll(np.eye(nodes), shift, 0) for shift in range(-REACH, REACH + 1))
    combine = np.kron((ring / ring.sum(0)).T, np.eye(taps))
    shape = AR1 ** np.abs(np.subtract.outer(np.arange(taps), np.arange(taps)))
    r = np.kron(np.eye(nodes), shape)
    f = (1 - MU * GAMMA) * np.eye(nodes * taps) - MU * r
    truth = np.tile(np.eye(taps)[0], nodes)
    mean, covariance, fastest = np.zeros_like(truth), np.zeros_like(r), np.inf
    for _ in range(steps):
        start = time.perf_counter()
        spread = np.diag(covariance) > 0
        deviation = np.sqrt(np.where(spread, np.diag(covariance), 1))
        a0, a1, a2, a3, a8 = (a * spread for a in hermite_terms(mean, deviation))
        step = f - RHO * np.diag(a1 / deviation)
        c = covariance / np.outer(deviation, deviation)
        c2 = c * c
        c4 = c2 * c2
        adapted = step @ covariance @ step + RHO**2 * (c2 * (np.outer(a2, a2) + c * np.outer(a3, a3)) + c4 * c4 * np.outer(a8, a8))
        for own in (slice(k * taps, (k + 1) * taps) for k in range(nodes)):
            rw = shape @ (covariance[own, own] + np.outer((truth - mean)[own], (truth - mean)[own]))
            adapted[own, own] += MU**2 * (rw @ shape + shape * (np.trace(rw) + NOISE_VARIANCE))
        mean = combine @ (f @ mean + MU * r @ truth - RHO * a0)
        covariance = combine @ adapted @ combine.T
        fastest = min(fastest, time.perf_counter() - start)
    return (np.trace(covariance) + np.sum((truth - mean) ** 2)) / nodes, fastest


if __name__ == "__main__":
    msd, seconds = run(*(int(word) for word in sys.argv[1:4]))
    print(f"last MSD {10 * np.log10(msd):.6f} dB, {1e3 * seconds:.3f} ms per step")

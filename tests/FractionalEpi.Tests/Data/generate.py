"""Writes gamma.csv, three-parameter.csv and hard-matrices.json with mpmath, by methods that the library does not share.

Usage: python3 generate.py [SEED [SCALE [FOLDER]]]
"""
import functools
import json
import math
import random
import sys
from pathlib import Path

from mpmath import mp, mpc, mpf

SEED = int(sys.argv[1]) if len(sys.argv) > 1 else 1
SCALE = int(sys.argv[2]) if len(sys.argv) > 2 else 1
FOLDER = Path(sys.argv[3]) if len(sys.argv) > 3 else Path(__file__).parent
rng = random.Random(SEED)


def log_uniform(low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def order(highest: float) -> float:
    return rng.choice([rng.uniform(0.2, 1), rng.uniform(0.2, highest), 1 - log_uniform(1e-12, 1e-2), 0.5, 1.0, rng.uniform(0.05, 0.2)])


def series(a: float, b: mpf, g: float, z: mpc) -> mpc:
    total, power, k, radius = mpc(0), mpc(1), 0, abs(z) ** (1 / a)
    while True:
        term = power * mp.rgamma(mpf(a) * k + b)
        total += term
        if a * k + b > radius + 2 and abs(term) <= abs(total) * mpf(10) ** -30:
            return total
        power *= z * (mpf(g) + k) / (k + 1)
        k += 1


def gamma_rows() -> str:
    mp.dps = 40
    rows = ["x,gamma,reciprocal"]
    for _ in range(400 * SCALE):
        x = rng.choice([rng.uniform(-3, 3), rng.uniform(-30, 30), rng.uniform(-169, 170), log_uniform(1e-200, 1),
                        rng.randint(-40, 3) + rng.choice([-1, 1]) * log_uniform(1e-13, 0.1)])
        rows.append(f"{x!r},{mp.nstr(mp.gamma(x), 20)},{mp.nstr(mp.rgamma(x), 20)}")
    return "\n".join(rows) + "\n"


def scalar_rows() -> str:
    """A row with derivative n > 0 holds the n-th derivative of the two-parameter function."""
    rows = ["alpha,beta,gamma,derivative,re,im,value_re,value_im"]
    for _ in range(400 * SCALE):
        a = order(4)
        b = rng.choice([a, 1.0, rng.uniform(0, 4), rng.uniform(-6, 1), float(rng.randint(-2, 3)), rng.uniform(4, 40)])
        g, n = rng.choice([(1.0, 0), (1.0, 0), (1.0, rng.randint(1, 3)), (1.0, rng.randint(1, 12)), (rng.uniform(-2, 5), 0)])
        radius = rng.choice([log_uniform(0.01, 30), rng.uniform(1, 70), log_uniform(30, 1500 * min(a, 0.2))])
        angle = rng.choice([math.pi, math.pi, 0, rng.uniform(-math.pi, math.pi), a * math.pi, a * math.pi / 2])
        z = complex(radius ** a * math.cos(angle), 0 if angle in (0, math.pi) else radius ** a * math.sin(angle))
        mp.dps = 70 + int(radius * 0.9)
        value = series(a, mpf(b) + n * mpf(a), g + n, mpc(z)) * mp.factorial(n)
        rows.append(f"{a!r},{b!r},{g!r},{n},{z.real!r},{z.imag!r},{mp.nstr(value.real, 20)},{mp.nstr(value.imag, 20)}")
    return "\n".join(rows) + "\n"


def matrix_value(a: float, b: float, rows: list[list[float]]) -> list[list[float]]:
    """Diagonalises after a 1e-25 change of the diagonal; far from the origin the scalar function is its expansion."""
    coefficient = functools.cache(lambda k: mp.rgamma(mpf(a) * k + b))

    def scalar(z: mpc) -> mpc:
        if abs(z) ** (1 / a) < 400:
            total, power, k = mpc(0), mpc(1), 0
            while a * k < 2 * abs(z) ** (1 / a) + 2 or abs(power * coefficient(k)) > mpf(10) ** -200:
                total += power * coefficient(k)
                power *= z
                k += 1
            return total
        logs = [(mp.log(z) + 2j * mp.pi * j) / a for j in (-1, 0, 1)]
        poles = sum(mp.exp(mp.exp(s) + (1 - mpf(b)) * s) / a for s in logs if -mp.pi < s.imag <= mp.pi)
        return poles - sum(z ** -k * coefficient(-k) for k in range(1, int(400 / a)))

    mp.dps = 380
    matrix = mp.matrix(rows) + mp.diag([mpf(10) ** -25 * (i + 1) for i in range(len(rows))])
    values, vectors = mp.eig(matrix)
    result = vectors * mp.diag([scalar(mpc(v)) for v in values]) * mp.inverse(vectors)
    return [[float(x.real) if abs(x) > 1e-70 else 0.0 for x in row] for row in result.tolist()]


def matrices() -> str:
    cases = []
    while len(cases) < 30 * SCALE:
        n, metzler = rng.randint(2, 5), rng.random() < 0.6
        a = max(0.4, order(1 if metzler else 2))
        stiff, triangular, repeated = rng.random() < 0.6, rng.random() < 0.4, rng.random() < 0.4
        rates = [log_uniform(0.01, 1e7 if stiff else 20) for _ in range(n)]
        rows = [[0.0] * n for _ in range(n)]
        for i in range(n):
            for j in range(n):
                if i == j:
                    rows[i][j] = -rates[0 if repeated else i]
                elif rng.random() < 0.7 and (j > i or not triangular):
                    size = rng.choice([log_uniform(1e-9, 1), rng.random() * rates[0 if repeated else i] / n, rng.uniform(0, 3)])
                    rows[i][j] = size * (1 if metzler else rng.choice([-2, 2]))
        b = rng.choice([a, a, max(a, 1.0), a + rng.uniform(0, 2)])
        value = matrix_value(a, b, rows)
        if 1e-25 < max(abs(x) for row in value for x in row) < 1e70:
            cases.append(json.dumps({"name": "random", "alpha": a, "beta": b, "metzler": metzler, "matrix": rows, "value": value}))
    return "[\n" + ",\n".join(cases) + "\n]\n"


(FOLDER / "gamma.csv").write_text(gamma_rows())
(FOLDER / "three-parameter.csv").write_text(scalar_rows())
(FOLDER / "hard-matrices.json").write_text(matrices())

"""Writes tiny-values.csv with mpmath: the three-parameter function and derivatives where they are far below 1.

Usage: python3 generate_tiny.py [SEED [ROWS_PER_FAMILY [FILE]]]
"""
import cmath
import random
import sys
from pathlib import Path

from mpmath import mp, mpc, mpf

SEED = int(sys.argv[1]) if len(sys.argv) > 1 else 1
ROWS_PER_FAMILY = int(sys.argv[2]) if len(sys.argv) > 2 else 12
FILE = Path(sys.argv[3]) if len(sys.argv) > 3 else Path(__file__).parent / "tiny-values.csv"
rng = random.Random(SEED)


def series(a, b, g, z):
    """The defining series, with digits for a cancellation from e^radius down to e^-radius."""
    radius = abs(z) ** (1 / a)
    total, power, coefficient, k = mpc(0), mpc(1), 0, 0
    while power != 0:
        steps_by_one = a == 1 and k > 0 and b + (k - 1) > 0
        coefficient = coefficient / (b + (k - 1)) if steps_by_one else mp.rgamma(a * k + b)
        term = power * coefficient
        total += term
        if a * k + b > radius + 2 and k > 2 - g and abs(term) <= abs(total) * mpf(10) ** -40:
            break
        power *= z * (g + k) / (k + 1)
        k += 1
    return total


def tail(a, b, g, z):
    """The algebraic expansion, for alpha < 1 far down the negative axis."""
    return sum(mp.rf(g, k) / mp.factorial(k) * z ** -k * mp.rgamma(b - a * (g + k)) for k in range(60)) * (-z) ** -g


def order():
    return rng.choice([1.0, 0.5, 0.9, 1 - 2.0 ** -rng.randint(20, 53), rng.uniform(0.4, 2)])


def left_half_plane():
    return complex(-rng.uniform(30, 800), rng.choice([0, 0, rng.uniform(-300, 300)]))


def exponentially_small():
    g = rng.randint(-24, 80) / 8
    return series, 1.0, g - rng.choice([0, 0, 1, 2, 7]), g, 0, left_half_plane()


def nearly_exponentially_small():
    g = rng.choice([rng.uniform(0, 6), 1.0, 10.0 ** -rng.uniform(20, 280)])
    b = rng.choice([g - rng.randint(0, 3), 10.0 ** -rng.uniform(20, 280)])
    a, z = rng.choice([(1.0, left_half_plane()), (1.0, left_half_plane()), (1 - 2.0 ** -53, left_half_plane() / 8)])
    return series, a, b, g, 0, z


def derivative_of_order_one():
    return series, 1.0, float(rng.randint(-2, 3)), 1.0, rng.choice([1, 2, 5, 40, 170]), left_half_plane()


def large_beta():
    a = order()
    z = cmath.rect(rng.uniform(0.1, 300) ** a, rng.uniform(0, 3.14))
    g, n = rng.choice([(1.0, 0), (rng.uniform(-3, 6), 0), (1.0, rng.randint(1, 30))])
    return series, a, rng.uniform(60, 185), g, n, rng.choice([z, complex(-abs(z)), complex(abs(z))])


def high_derivative():
    a = order()
    return series, a, rng.uniform(0, 4), 1.0, rng.randint(13, 170), complex(-rng.uniform(0.1, 200) ** a)


def far_tail():
    a = rng.choice([0.5, 0.9, rng.uniform(0.05, 1)])
    g, n = rng.choice([(1.0, 0), (rng.uniform(0.1, 12), 0), (1.0, rng.randint(1, 8)), (1.0, rng.randint(9, 80))])
    exponent = min(305, max(5, rng.uniform(100, 330) / (g + n)))
    return tail, a, rng.choice([a, 1.0, rng.uniform(-40, 60)]), g, n, complex(-10 ** exponent)


def near_the_origin():
    g = rng.choice([1.0, rng.uniform(-3, 6), float(rng.randint(-4, 0))])
    z = complex(rng.choice([-1, 1]) * 10 ** -rng.uniform(30, 305))
    return series, order(), rng.choice([0.0, -1.0, -3.0, -60.0, 1e-9 * abs(z) ** 0.5]), g, 0, z


FAMILIES = [exponentially_small, nearly_exponentially_small, derivative_of_order_one, large_beta, high_derivative,
            far_tail, near_the_origin]
rows = ["alpha,beta,gamma,derivative,re,im,value_re,value_im"]
for family in FAMILIES:
    for _ in range(ROWS_PER_FAMILY):
        method, a, b, g, n, z = family()
        holds_beta = 300 if 0 < abs(b) < 1e-10 else 0
        mp.dps = 70 + holds_beta + 2 * n + (int(0.9 * abs(z) ** (1 / a)) if method is series else 0)
        value = method(mpf(a), mpf(b) + n * mpf(a), mpf(g) + n, mpc(z)) * mp.factorial(n)
        parts = ",".join(mp.nstr(part, 20) for part in (value.real, value.imag if z.imag else 0))
        rows.append(f"{a!r},{b!r},{g!r},{n},{z.real!r},{z.imag!r},{parts}")
FILE.write_text("\n".join(rows) + "\n")

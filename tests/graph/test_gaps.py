import random
from itertools import compress, product

from nx_fvs.graph.gaps import close_gap


def test_every_total_is_restored_and_bounds_keep_their_order():
    rng, shortened = random.Random(1), 0
    for _ in range(100):
        base = rng.choice([7, 100, 10**6])
        weights = [max(0, rng.randint(0, 3) * base + rng.randint(-4, 4)) for _ in range(6)]
        closed, gap = close_gap(weights, base // 3)
        for chosen in product([0, 1], repeat=6):
            assert gap.reopen(sum(compress(closed, chosen))) == sum(compress(weights, chosen))
        assert min(closed) >= 0
        assert all(gap.reopen(total) < gap.reopen(total + 1) for total in range(300))
        shortened += sum(closed) < sum(weights) / 100
    assert shortened > 20

"""Numbering many names with arrays gives what a dictionary gives."""

import random

import numpy as np
import pytest

from nx_fvs.io.tables import numbering


@pytest.mark.parametrize("collides", [False, True])
@pytest.mark.parametrize("odd", [[], [""], ["a", "a\0"], ["é"], ["x" * 16, "x" * 17]])
def test_names_are_numbered_by_first_use(monkeypatch, odd, collides):
    if collides:
        monkeypatch.setattr(numbering, "_MIXER", np.uint64(0))
    rng = random.Random(1)
    cells = [f"protein{rng.randrange(3000)}" for _ in range(numbering.MANY_CELLS)] + odd
    names, positions = numbering.by_first_use(cells)
    names = list(names)
    assert names == list(dict.fromkeys(cells))
    assert [names[i] for i in positions] == cells

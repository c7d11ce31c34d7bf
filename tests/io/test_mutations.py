"""A damaged file of any format gives a graph or a ``GraphFileError``, and nothing else."""

import random
import re

import pytest

from nx_fvs import read_graph
from nx_fvs.io import formats, graphs
from tools.fuzz_readers import KINDS, SEEDS, WORDS, packed, read

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def mutated(rng, text):
    pieces = re.findall(rng.choice([r"(?s).", r"\w+|\W", r".*\n?"]), text)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(pieces) + 1)
        new = rng.choice([[], [rng.choice(WORDS)], rng.sample(pieces, min(len(pieces), 1))])
        pieces[start : start + rng.choice([0, 1, 1, 2, len(pieces)])] = new
    return "".join(pieces).encode()


@pytest.mark.parametrize("name", formats.NAMES)
def test_every_format_has_a_sound_seed(saved, name):
    assert read_graph(saved(SEEDS[name][0]), format=name).number_of_edges() > 0


@pytest.mark.parametrize("kind", KINDS)
def test_damaged_text_raises_no_other_error(tmp_path, monkeypatch, kind):
    monkeypatch.setattr(graphs, "MAX_NODES", 1000)
    rng = random.Random(kind)
    for _ in range(60):
        file = mutated(rng, rng.choice(SEEDS[kind]))
        read(tmp_path, bytes([KINDS.index(kind), rng.randrange(256)]) + file)


def test_a_damaged_archive_raises_no_other_error(tmp_path):
    for file in packed(b"a b\nb c\n"):
        for at in range(len(file)):
            read(tmp_path, b"\0\0" + file[:at])
            read(tmp_path, b"\0\0" + file[:at] + bytes([file[at] ^ 0x81]) + file[at + 1 :])

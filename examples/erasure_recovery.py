"""Reed–Solomon erasure coding: a file is cut into 14 shards, and any 10 give it back.

Give it the path of a file, or it makes up one of 8 MB.
"""

import random
import sys
import tempfile
from pathlib import Path

import quadext as qx

FIELD, DATA, PARITY = qx.GF(2**8), 10, 4


def generator():
    """Any ten rows of a Vandermonde matrix have an inverse. The first ten become the identity."""
    V = qx.Matrix.vandermonde(FIELD, map(FIELD.from_int, range(DATA + PARITY)), DATA)
    return V @ V[:DATA, :].inv()


def encode(content):
    padded = content + bytes(-len(content) % DATA)
    shards = generator() @ qx.Matrix.from_bytes(FIELD, padded, DATA)
    return [shards[k : k + 1, :].to_bytes() for k in range(DATA + PARITY)]


def recover(shards, length):
    """From a dictionary of at least ten shards by their numbers."""
    numbers = sorted(shards)[:DATA]
    kept = qx.Matrix.from_bytes(FIELD, b"".join(shards[k] for k in numbers), DATA)
    return (generator()[numbers, :].inv() @ kept).to_bytes()[:length]


def main():
    chance = random.Random(1)
    content = Path(sys.argv[1]).read_bytes() if sys.argv[1:] else chance.randbytes(8_000_003)
    with tempfile.TemporaryDirectory() as folder:
        for number, shard in enumerate(encode(content)):
            Path(folder, str(number)).write_bytes(shard)
        lost = sorted(chance.sample(range(DATA + PARITY), PARITY))
        for number in lost:
            Path(folder, str(number)).unlink()
        left = {int(path.name): path.read_bytes() for path in Path(folder).iterdir()}
    assert recover(left, len(content)) == content
    print(
        f"Shards {lost} were lost, and the other {len(left)} gave back all {len(content):,} bytes."
    )


if __name__ == "__main__":
    main()

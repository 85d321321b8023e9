import pytest

from quadext.algebraic.kernels.modular import guesses, images
from quadext.native import kernels


@pytest.fixture
def small_batches(monkeypatch):
    """One prime at a time, with a guess whenever the modulus has doubled."""
    monkeypatch.setattr(images, "FIRST_BATCH_SECONDS", 0)
    monkeypatch.setattr(images, "WATCHED_BATCH_SECONDS", 0)
    monkeypatch.setattr(guesses, "SHARE", 1e9)
    monkeypatch.setattr(kernels, "LANES", 1)
    monkeypatch.setenv("QUADEXT_NUM_THREADS", "1")

import pytest

from quadext import native, scheduling


@pytest.fixture(params=native.backends()[:-1])
def core(request):
    """The compiled kernels, for each instruction set that this machine has."""
    return native.load(request.param)


@pytest.fixture(params=native.backends())
def kernels(request):
    """Those, and the twins."""
    return native.load(request.param)


@pytest.fixture(params=[1, 3])
def threads(request, monkeypatch):
    monkeypatch.setattr(scheduling, "threads", lambda: request.param)

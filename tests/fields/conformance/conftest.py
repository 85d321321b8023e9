import pytest

from tests.catalogue import FIELDS


@pytest.fixture(params=FIELDS, scope="module")
def F(request):
    return FIELDS[request.param]()

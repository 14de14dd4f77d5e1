import pytest
from helpers import map_town


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    import smzgeo

    return smzgeo.demo(tmp_path_factory.mktemp("demo") / "town", quiet=True)


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    return map_town(tmp_path_factory.mktemp("smooth") / "town")

import pytest


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    import smzgeo

    return smzgeo.demo(tmp_path_factory.mktemp("demo") / "town", quiet=True)

import os
from itertools import count

import pytest
from hypothesis import HealthCheck, settings

import hydrodyn_ext as hdx
from support import SHARED

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_configure(config):
    """Each worker has a core to itself, so threads of its own would only wait for one another."""
    if config.getoption("numprocesses", None):
        os.environ.setdefault("OMP_NUM_THREADS", "1")


def pytest_runtest_setup(item):
    if item.get_closest_marker("openfast"):
        missing = [name for name in ("openfast", "stock") if not hdx.choose_engine(name).locate()]
        if missing:
            report = pytest.fail if os.environ.get("HDX_REQUIRE_OPENFAST") == "1" else pytest.skip
            report(f"needs OpenFAST 5.0: the {' and '.join(missing)} engine was not found")
    if item.get_closest_marker("shared") and not SHARED.is_dir():
        pytest.skip("needs other people's data in ../shared")


@pytest.fixture(params=["builtin", pytest.param("openfast", marks=pytest.mark.openfast)])
def engine(request):
    return request.param


@pytest.fixture
def ext(tmp_path):
    """Writes sections as an extension input."""
    numbers = count(1)

    def write(*sections):
        path = tmp_path / f"input{next(numbers)}.hdx.dat"
        path.write_text("\n".join(["1 FormatVersion", *sections, ""]))
        return path

    return write


@pytest.fixture
def run(tmp_path, ext):
    """Runs a model in a new folder. The extension input is a path or the text of its sections."""
    numbers = count(1)

    def start(model, overrides=None, extension=None, engine="builtin", **options):
        extension = ext(extension) if isinstance(extension, str) else extension
        folder = tmp_path / f"run{next(numbers)}"
        return hdx.run(model, folder, engine=engine, ext=extension, overrides=overrides, **options)

    return start


@pytest.fixture
def without_pictures(monkeypatch):
    """Figures are made but not rendered, which takes most of the time of a small fit or assessment."""
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)


@pytest.fixture
def spar(tmp_path):
    """The main file of a copy of oc3-spar that a test may change."""
    return hdx.init("oc3-spar", tmp_path / "spar")

import gc
import shlex
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from needs import require

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],  # The other worker may have the cores.
    max_examples=25,
    database=None,
)
settings.load_profile("seeded")

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"
# A test that uses one of these, even through another fixture, is marked slow.
SLOW_FIXTURES = {"chromium", "galeward", "shared_data", "study", "wheel"}

# These start first, so that the last tests are short ones and the two workers end together.
LONGEST = ("projects", "access", "journey", "cash_flow_view", "portfolio_tab", "decide_tab")


def pytest_collection():
    gc.disable()  # Importing makes millions of objects and next to no garbage.


def pytest_collection_finish():
    """The collector need never walk the libraries again, which takes it half a second."""
    gc.freeze()
    gc.enable()


def pytest_addoption(parser):
    parser.addoption(
        "--without-samples",
        action="store_true",
        help="skip the tests that read the third-party sample files, even in CI",
    )


@pytest.hookimpl(tryfirst=True)  # Before -m chooses by marker.
def pytest_collection_modifyitems(items):
    for test in items:
        if SLOW_FIXTURES.intersection(test.fixturenames):
            test.add_marker(pytest.mark.slow)
    # Tests of the study first: the second worker starts halfway, and need not build one too.
    items.sort(key=lambda test: {"study", "galeward"}.isdisjoint(test.fixturenames))
    items.sort(key=lambda test: not is_among_the_longest(test))


def is_among_the_longest(test):
    return "chromium" in test.fixturenames and test.path.stem.removeprefix("test_") in LONGEST


@pytest.fixture(scope="session", autouse=True)
def cache_folder(request):
    """Keep the tests' studies out of the user's cache, but between runs."""
    folder = request.config.cache.mkdir("studies")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GALEWARD_CACHE", str(folder))
        yield folder


@pytest.fixture(scope="session", autouse=True)
def data_folder(tmp_path_factory):
    """No test, nor any server that it starts, may touch the user's own projects."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GALEWARD_DATA", str(folder := tmp_path_factory.mktemp("data")))
        yield folder


@pytest.fixture(scope="session")
def study(cache_folder):
    from galeward.core.build.cache import load_study

    return load_study()


@pytest.fixture(scope="session")
def shared_data(pytestconfig):
    if pytestconfig.getoption("--without-samples"):
        pytest.skip("run with --without-samples")
    require(SHARED_DATA.is_dir(), "the third-party sample files in ../shared/data are absent")
    return SHARED_DATA


@pytest.fixture
def galeward(monkeypatch, capsys):
    """Runs a command as typed. An uncaught exception, and so a traceback, fails the test."""
    from galeward.dashboard.cli import main

    def command(line, status=0):
        monkeypatch.setattr(sys, "argv", ["galeward", *shlex.split(line)])
        monkeypatch.setattr(sys, "excepthook", sys.excepthook)  # Typer installs its own.
        with pytest.raises(SystemExit) as exited:
            main()
        output = capsys.readouterr()
        assert exited.value.code == status, output.err
        return output

    return command

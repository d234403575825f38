import re
from pathlib import Path

import pytest

from galeward.core import Scenario
from galeward.core.projects import ROLES
from galeward.dashboard.page.tabs import WholeView

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_the_interface_page_names_every_key():
    named = set(re.findall(r"`(\w+)`", (ROOT / "docs" / "interface.md").read_text("utf-8")))
    assert {*Scenario.model_fields, *WholeView.model_fields} - named == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_to_a_section_find_its_heading(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)", page.read_text("utf-8"))
    assert [x for x in links if x[1] not in anchors(page.parent / (x[0] or page.name))] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in readme] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_source_files_that_a_page_names_exist(page):
    named = re.findall(r"`((?:\w+/)+\w+\.(?:py|js))`", page.read_text("utf-8"))
    folders = ROOT, ROOT / "core", ROOT / "dashboard"
    assert [name for name in named if not any((x / name).exists() for x in folders)] == []


def test_the_projects_page_names_every_role_with_its_options():
    page = (ROOT / "docs" / "projects.md").read_text("utf-8")
    rows = {
        x[1]: set(re.findall(r"`(\w+)`", x[2])) for x in re.finditer(r"(?m)^\| `(\w+)` (.*)", page)
    }
    for name, role in ROLES.items():
        assert set(role.options.model_fields) - {"columns", "units"} <= rows[name], name

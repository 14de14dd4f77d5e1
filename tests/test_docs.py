import re
import runpy

from helpers import ROOT

PAGES = [ROOT / "README.md", ROOT / "sample_layers" / "README.md", *(ROOT / "docs").glob("*.md")]


def test_the_reference_is_current():
    script = runpy.run_path(str(ROOT / "scripts" / "write_reference.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "run make reference"


def test_links_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"]\((?!http)([^)#]+)", page.read_text("utf-8"))]
    assert links and not [(page.name, link) for page, link in links if not (page.parent / link).exists()]


def test_troubleshooting_is_headed_by_the_messages_own_words():
    source = "".join(
        path.read_text("utf-8") for folder in ("smzgeo", "qgis_plugin") for path in (ROOT / folder).rglob("*.py")
    )
    source = re.sub(r'"\s*\n\s*f?"', "", source)
    headings = re.findall(r"(?m)^### (.*)", (ROOT / "docs" / "troubleshooting.md").read_text("utf-8"))
    phrases = [phrase.strip() for heading in headings for phrase in re.split(" / |…", heading)]
    assert len(phrases) > 30 and not [phrase for phrase in phrases if phrase not in source]

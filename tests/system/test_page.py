"""The report in a real browser."""

import re
import shutil
from contextlib import chdir
from dataclasses import asdict

from playwright.sync_api import sync_playwright

from spantig.project.names import folder_for
from spantig.report import page as report

from genomes import plant, write_fasta
from projects import ODD_NAME, Project, add_assembler, browser_path

NAMES = [ODD_NAME, "<script>alert(1)</script>", "x" * 150, *(f"{n:03}" for n in range(97))]
OVERFLOWING = """() => [...document.querySelectorAll("body *")]
    .filter(own => own.getBoundingClientRect().right > innerWidth && !own.closest(".scroll, pre"))
    .map(own => own.outerHTML.slice(0, 80))"""
SMALLEST_TEXT = """() => Math.min(...[...document.querySelectorAll("body *")]
    .map(own => parseFloat(getComputedStyle(own).fontSize)))"""


def hundred_samples(folder, rng):
    """One sample is run, and its results stand for all."""
    project = Project(folder)
    write_fasta(project / "g.fa", [plant(rng, "a R b R'", a=6000, b=4000, R=400)])
    project.configure(simulations={"s": {"read_length": 300, "coverage": 30}})
    project.configure(evaluate={"quast": False, "nucmer": False})
    add_assembler(project, "crashing", "printf '%0500d <img src=x>' 1; false")
    row = {"reference": "g.fa", "topology": "circular", "simulate": "s"}
    project.sheet("samples", row | {"sample": "first"})
    project.run()
    project.sheet("samples", *(row | {"sample": name} for name in NAMES))
    loaded = asdict(project.load()[0])
    for name in NAMES:
        for source in project.results.glob("*/first"):
            shutil.copytree(source, source.with_name(folder_for(name)))
        for read_set in loaded["samples"][folder_for(name)]["read_sets"].values():
            read_set["assemblers"].append("crashing")
    with chdir(folder):
        report.write_report(project.results, loaded, "9")
    return project.results, loaded


def test_a_hundred_samples_are_readable_on_a_phone_with_no_network(tmp_path, rng, monkeypatch):
    chromium = browser_path()
    results, loaded = hundred_samples(tmp_path, rng)
    address, complaints, requests = (results / "report.html").as_uri(), [], []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 360, "height": 740}, offline=True)
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what: complaints.append(what))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)

        assert page.locator(".overview .name").all_inner_texts() == NAMES
        page.get_by_role("link", name="096", exact=True).click()
        assert -1 < page.get_by_role("heading", name="096").bounding_box()["y"] < 740
        page.evaluate("document.querySelectorAll('details').forEach(own => own.open = true)")
        assert page.evaluate("[...document.images].filter(own => own.naturalWidth).length") == 600
        assert page.locator("pre").first.inner_text().startswith("0" * 300)
        for width in (360, 1280):
            page.set_viewport_size({"width": width, "height": 740})
            assert page.evaluate(OVERFLOWING) == []
            assert page.evaluate(SMALLEST_TEXT) >= 12
    assert (complaints, [url for url in requests if not url.startswith("data:")]) == ([], [address])

    monkeypatch.setattr(report, "_MAX_FIGURE_BYTES", 200_000)
    report.write_report(results, loaded, "9")
    text = (results / "report.html").read_text()
    figures = sum(map(len, re.findall(r'base64,([^"]*)', text)))
    assert 0 < figures <= 200_000 * 4 / 3
    assert len(text) - figures < 10_000 * len(NAMES)
    assert "only in <code>repeats/096/spectrum.svg</code>" in text

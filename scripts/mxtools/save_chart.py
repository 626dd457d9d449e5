"""Saves one chart of a report, as its PNG or CSV link would. docs/reports.md says how a fragment names a chart.

$CHROMIUM names the browser, if it is not `chromium`.
"""

import base64
import html
import os
import re
import shutil
import tempfile
from pathlib import Path

from .support.command import BadUsage
from .support.simulator import run_program

MEDIA_TYPES = {".png": "image/png", ".csv": "text/csv"}
BROWSER_OPTIONS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync", "--dump-dom"),
]


def drawn_page(browser: str, report: Path, fragment: str) -> str:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        # A copy is opened as a page whatever the report's name ends in.
        address = f"{shutil.copyfile(report, Path(scratch, 'report.html')).as_uri()}#{fragment}"
        # Chromium does not start as root with its sandbox.
        sandbox = ["--no-sandbox"] if os.geteuid() == 0 else []
        outcome = run_program([browser, *sandbox, *BROWSER_OPTIONS, f"--user-data-dir={scratch}/profile", address])
    if outcome.status:
        raise BadUsage(f"{browser} failed: " + "\n".join(outcome.errors.splitlines()[-5:]))
    return outcome.output


def chart_in(page: str, media_type: str) -> bytes:
    """Empty if the page has none."""
    if error := re.search(r'<p id="error">([^<]+)</p>', page):
        raise BadUsage(html.unescape(error[1]))
    link = re.search(f'<a href="data:{media_type};base64,([^"]*)"', page)
    return base64.b64decode(link[1]) if link else b""


def main(words: list[str]) -> None:
    if len(words) != 3:
        raise BadUsage("usage: scripts/save-chart REPORT.html FRAGMENT OUT.png|OUT.csv")
    report, fragment, out = Path(words[0]), words[1].removeprefix("#"), Path(words[2])
    browser = os.environ.get("CHROMIUM") or "chromium"
    if not report.is_file():
        raise BadUsage(f"there is no file {report}")
    if not shutil.which(browser):
        raise BadUsage(f"there is no {browser}; run scripts/install-packages browser, or set CHROMIUM")
    if out.suffix not in MEDIA_TYPES:
        raise BadUsage(f"{out} must end in .png or .csv")
    if "&chart=" not in f"&{fragment}":
        raise BadUsage("the fragment must name a chart, as in 'chart=mmu'")
    if not (chart := chart_in(drawn_page(browser, report, fragment), MEDIA_TYPES[out.suffix])):
        raise BadUsage(f"{report} drew no chart; is it from mxsim report?")
    out.write_bytes(chart)

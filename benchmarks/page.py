"""How soon the page's curve follows a slider, timed in the browser."""

import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

from measure import Row

MOVES = 40
# From the key that moves the slider to the end of the first frame that has the new curve.
TIMER = """() => new Promise((resolve) => {
    const chart = document.querySelector(".curve-view .canvas");
    const curve = () => chart.querySelector('path[stroke-width="2.5"]').getAttribute("d");
    const before = curve();
    let start;
    addEventListener("keydown", (event) => (start = event.timeStamp), { once: true, capture: true });
    const observer = new MutationObserver(() => {
        if (curve() === before) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(chart, { subtree: true, attributes: true, childList: true });
})"""
SLIDERS = {
    "I 200x200x10": "Width b",
    "box 160x100x6": "Junction stiffness",
    "lipped-C 150x60x20x4": "Lip",
}


def sliders() -> Iterator[Row]:
    sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))
    from browser import chromium, serving

    with serving() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        for section, name in SLIDERS.items():
            page.goto(f"{server.address}?section={section}&material=E23&length=2400&junction_stiffness=5000")
            page.wait_for_selector(".overview[data-state=current]", timeout=120_000)
            page.get_by_role("slider", name=name).focus()
            times = []
            for move in range(MOVES + 4):
                page.wait_for_timeout(300)
                page.evaluate(f"() => {{ window.timing = ({TIMER})(); }}")
                page.keyboard.press("ArrowRight" if move % 8 < 4 else "ArrowLeft")
                times.append(page.evaluate("window.timing"))
            warm = times[4:]
            yield Row(
                f"The page, from a slider to the new curve: {section}",
                f"{statistics.median(warm):.0f} ms; at most {max(warm):.0f} ms",
            )

"""Drives the dashboard in Chromium as a user would."""

import json
import os
import shutil
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import pypdf
from dash.testing import wait
from dash.testing.browser import Browser
from dash.testing.errors import TestingTimeoutError
from selenium import webdriver
from selenium.common.exceptions import ElementClickInterceptedException, WebDriverException
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

# Seconds to wait for the page. Set it lower while mending a test.
PATIENCE = float(os.environ.get("BROWSER_PATIENCE", 60))
# The first is Chromium without its windows and menus, which takes a sixth less CPU time.
PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser")
FLAGS = (
    "--disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --window-size=1400,1000 --font-render-hinting=none "
    "--force-prefers-reduced-motion --disable-smooth-scrolling --disable-extensions --disable-software-rasterizer "
    "--disable-site-isolation-trials --process-per-site --disable-background-timer-throttling "
    "--disable-features=SpareRendererForSitePerProcess,BackForwardCache,Translate,OptimizationHints,MediaRouter"
)
# Longer than a control's pause after typing. Timed in the page, so that the control's timer is sure to come first.
TYPING_PAUSE_MS = 260

# Dash's RELOAD builds every component and store anew.
_START_AGAIN = """
    const [path, done] = arguments, old = document.getElementById('results');
    srgm.set('toasts', { clean: true, cleanQueue: true });
    Object.assign(srgm.state, { dataset: null, source: null, settings: {}, unfolded: [], origin: null, entry: null });
    sessionStorage.clear();
    localStorage.clear();
    document.querySelectorAll('.banner').forEach(banner => banner.remove());
    history.replaceState(null, '', path);
    scrollTo(0, 0);
    (async () => {
        for (const { entry } of await srgm.recent.list()) await srgm.recent.remove(entry.id);
        document.body.classList.remove('has-data');
        window.dash_stores[0].dispatch({ type: 'RELOAD' });
        while ([null, old].includes(document.getElementById('results'))) await new Promise(go => setTimeout(go, 20));
        srgm.showStart(true);
        done();
    })();"""


@contextmanager
def chromium():
    """Start Dash's test browser, and give its driver."""
    os.environ |= {
        "SE_OFFLINE": "true",
        "SE_AVOID_STATS": "true",
        "SE_CHROMEDRIVER": shutil.which("chromedriver") or "",
    }
    options = webdriver.ChromeOptions()
    for flag in FLAGS.split():
        options.add_argument(flag)
    options.binary_location = next(filter(None, map(shutil.which, PROGRAMS)), "")
    with Browser("chrome", headless=True, options=[options], percy_run=False) as browser:
        # Page waits for what it needs, and often asks that something is absent.
        browser.driver.implicitly_wait(0)
        browser.driver.set_script_timeout(PATIENCE)
        try:
            yield browser.driver
        finally:
            # Debian starts the headless shell from a script, and chromedriver would end only that script.
            with suppress(WebDriverException):
                browser.driver.execute_cdp_cmd("Browser.close", {})


def pdf_pages(file):
    """The text of each page, on one line."""
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(file).pages]


class Page:
    def __init__(self, driver, address, folder):
        self.driver, self.address, self.folder = driver, address, Path(folder)
        self.downloads = self.folder / "downloads"
        self.downloads.mkdir(exist_ok=True)
        self.is_spoilt = False

    def new_tab(self, path="/"):
        self.driver.switch_to.new_window("tab")
        self._take_downloads()
        self.load(path)

    def _take_downloads(self):
        self.driver.execute_cdp_cmd(
            "Page.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(self.downloads)}
        )

    def begin(self):
        """A start page with nothing stored. Loading costs seconds, so a tab that `end` left is used again."""
        spare = getattr(self.driver, "spare_tab", None)
        self.driver.spare_tab = None
        if not spare or spare[0] != self.address or spare[1] not in self.driver.window_handles:
            self.close_tabs()
            return self.new_tab()
        self.driver.switch_to.window(spare[1])
        self.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
        self._take_downloads()
        self.driver.execute_async_script(_START_AGAIN, urlsplit(self.address).path + "/")
        return self.settle()

    def end(self):
        """Close all tabs but this one, and leave it for `begin` unless it is spoilt."""
        here = self.driver.current_window_handle
        if self.is_spoilt or not self.driver.current_url.startswith(self.address):
            return self.close_tabs()
        self.settle()
        for handle in self.driver.window_handles[1:]:
            if handle != here:
                self.driver.switch_to.window(handle)
                self.driver.close()
        self.driver.switch_to.window(here)
        self.driver.spare_tab = (self.address, here)
        return None

    def tamper(self, script):
        """Run a script that changes how the browser works, so that no other test gets this tab."""
        self.is_spoilt = True
        return self.driver.execute_script(script)

    def close_tabs(self):
        """Close all but the browser's first tab, and the one that `end` left."""
        first, *others = self.driver.window_handles
        _, spare = getattr(self.driver, "spare_tab", None) or (None, None)
        for handle in set(others) - {spare}:
            self.driver.switch_to.window(handle)
            self.driver.close()
        self.driver.switch_to.window(first)
        origin = urlsplit(self.address)._replace(path="").geturl()
        self.driver.execute_cdp_cmd(
            "Storage.clearDataForOrigin", {"origin": origin, "storageTypes": "local_storage,indexeddb"}
        )

    def load(self, path):
        self.driver.get(self.address + path)
        self.find("body.started")
        self.settle()

    def until(self, condition, what="the page"):
        """Wait until `condition` gives something true, and return that."""
        errors = [None]

        def holds():
            try:
                return condition()
            except WebDriverException as caught:
                errors.append(caught)
                return None

        try:
            return wait.until(holds, PATIENCE, poll=0.05)
        except TestingTimeoutError:
            said = self.text("body")[:3000]
            raise AssertionError(f"Waited in vain for {what}. The page says:\n{said}") from errors[-1]

    def settle(self, after_ms=0):
        """Wait until, for a moment, no callback has run and no chart or table has been waiting to be drawn."""
        script = """
            const [after, done] = arguments;
            const isBusy = () => window.dash_stores[0].getState().isLoading
                || document.querySelector('[data-waiting=true], .dash-graph--pending')
                || document.querySelector('.card [role=figure]:not(:has(.main-svg))');
            const check = quiet => quiet > 3 ? done() : setTimeout(() => check(isBusy() ? 0 : quiet + 1), 15);
            setTimeout(check, after, 0);"""
        self.driver.execute_async_script(script, after_ms)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def find(self, selector, text=""):
        """The first visible match that holds the text."""
        script = """
            const [selector, text] = arguments, plain = words => words.replace(/\\s+/g, ' ');
            return [...document.querySelectorAll(selector)].find(each =>
                each.checkVisibility({ visibilityProperty: true, opacityProperty: true })
                && each.getClientRects().length && plain(each.innerText ?? each.textContent).includes(plain(text)));"""
        return self.until(lambda: self.driver.execute_script(script, selector, text), f"{selector} {text!r}")

    def text(self, selector="#results"):
        script = """return [...document.querySelectorAll(arguments[0])].filter(each => each.checkVisibility())
            .map(each => (each.innerText ?? each.textContent).trim().replace(/\\n+/g, '\\n')).join('\\n')"""
        return self.driver.execute_script(script, selector)

    def see(self, text, within="main"):
        """Wait for the text to show."""
        self.find(within, text)

    def click(self, selector, text=""):
        def clicked():
            target = self.find(selector, text)
            try:
                target.click()
            except ElementClickInterceptedException:
                # A message or a menu may lie over it.
                self.driver.execute_script("arguments[0].scrollIntoView({ block: 'center' })", target)
                raise
            return True

        self.until(clicked, f"a click on {selector} {text!r}")
        self.settle()

    def press(self, text):
        """Click the button, link, menu item or option with this text."""
        self.click("button, a, summary, [role=option], .mantine-SegmentedControl-label", text)

    def go(self, path):
        """Follow the links to a tab or view, such as /models/duane."""
        tab = path.split("/")[1]
        if path.count("/") == 1 or not self.all(f"body[data-tab={tab}]"):
            self.click(f".steps a[href$='/{tab}']")
        if path.count("/") > 1:
            if not self.all(f".views-{tab} > a[href$='{path}']"):
                self.click(f".views-{tab} .more-views")
            self.click(f".views a[href$='{path}']")

    def jump(self, path):
        """Go straight to an address: cheaper than `go`, and far cheaper than `load`."""
        self.driver.execute_script("srgm.go(arguments[0])", urlsplit(self.address).path + path)
        self.settle()

    def open_sample(self, name, at=None):
        """Open a sample. With `at`, it opens on that view, and the first tab is never drawn."""
        if at:
            self.jump(at)
        self.driver.execute_script("srgm.actions.sample({ name: arguments[0] })", name)
        self.settle()
        self.find("body.has-data")

    def upload(self, path):
        """Choose a file, or a list of files."""
        paths = "\n".join(str(Path(each).resolve()) for each in (path if isinstance(path, list) else [path]))
        self.driver.execute_script(
            "const set = srgm.set; window.taken = false;"
            "srgm.set = (...given) => { srgm.set = set; window.taken = true; set(...given); }"
        )
        self.until(lambda: self.all("input[type=file]"))[0].send_keys(paths)
        self.until(lambda: self.driver.execute_script("return window.taken"), "the file to be taken")
        self.settle()

    def control(self, name):
        """A setting's control, unfolded if need be."""
        if self.all(fold := f"details:not([open]):has(#control-{name})"):
            self.click(f"{fold} > summary")
        return self.find(f"#control-{name}")

    def type(self, name, value):
        """Type into a setting's control, and wait until the page has answered."""
        self.type_into(self.control(name).find_element(By.CSS_SELECTOR, "input, textarea"), value)

    def type_into(self, box, value):
        box.send_keys(Keys.CONTROL, "a")
        box.send_keys(str(value) or Keys.DELETE)
        self.settle(TYPING_PAUSE_MS)

    def set(self, **settings):
        """Set settings at once, without their controls. An underscore stands for a hyphen."""
        named = {name.replace("_", "-"): value for name, value in settings.items()}
        self.driver.execute_script("srgm.change(arguments[0], { redraw: true })", named)
        self.settle()

    def pick(self, name, label, value):
        """Choose, or drop again, a value of one of the data's labels."""
        self.control(name).find_element(By.XPATH, f".//*[label='{label}']//input[not(@type='hidden')]").click()
        self.click("[role=option]", value)
        self.driver.switch_to.active_element.send_keys(Keys.ESCAPE)

    def choose(self, name, label):
        """Pick an option of a setting by its label."""
        if self.control(name).find_elements(By.CSS_SELECTOR, ".mantine-Select-input"):
            self.click(f"#control-{name} .mantine-Select-input")
            self.click("[role=option]", label)
        else:
            self.click(f"#control-{name} :is(label, button)", label)

    def toggle(self, name):
        self.control(name)
        self.click(f"#control-{name} label")

    def fact(self, key):
        return self.find(f"[data-fact='{key}'] strong").text

    def rows(self, view, table):
        """The texts in a table's drawn rows. A folded table is unfolded."""
        block = f"[data-block='table-{view}-{table}']"
        self.find(block)
        if self.all(f"{block} .unfold[aria-expanded=false]"):
            self.click(f"{block} .unfold")
        script = """return [...document.querySelectorAll(arguments[0] + ' :is(.ag-row, tbody tr)')]
            .sort((a, b) => a.getAttribute('row-index') - b.getAttribute('row-index'))
            .map(row => [...row.querySelectorAll('.ag-cell, td')].map(cell => cell.textContent))
            .filter(row => row.length)"""
        return self.until(lambda: self.driver.execute_script(script, block), f"the rows of {table}")

    def cut_off(self):
        """The texts of tables that don't show in full: cut cells, and headings broken within a word."""
        script = """
            const cells = [...document.querySelectorAll('.card .ag-cell:not(.row-offer) .ag-cell-value')]
                .filter(cell => cell.scrollWidth > cell.clientWidth).map(cell => cell.textContent);
            const headings = '.card .ag-header-cell:not(.unseen-heading) .ag-header-cell-text';
            const words = [...document.querySelectorAll(headings)].flatMap(heading =>
                [...heading.textContent.matchAll(/[^\\s-]+/g)].filter(word => {
                    const range = new Range();
                    range.setStart(heading.firstChild, word.index);
                    range.setEnd(heading.firstChild, word.index + word[0].length);
                    return range.getClientRects().length > 1;
                }).map(word => word[0]));
            return [...cells, ...words];"""
        return self.driver.execute_script(script)

    def traces(self, view, chart):
        """The names of a chart's drawn traces."""
        script = "return document.querySelector(arguments[0])?.data?.map(trace => trace.name)"
        selector = f"[data-block='chart-{view}-{chart}'] .js-plotly-plot"
        return self.until(lambda: self.driver.execute_script(script, selector), f"the chart {chart}")

    def save(self, kind, view, block, extension):
        """Save a "chart" or "table" through its menu, and return the file."""
        self.click(f"[data-block='{kind}-{view}-{block}'] .card-header .quiet")
        return self.download(lambda: self.click("[role=menuitem]", extension.upper()))

    def download(self, act):
        before = set(self.downloads.iterdir())
        act()

        def arrived():
            new = set(self.downloads.iterdir()) - before
            return [path for path in new if path.suffix != ".crdownload" and not path.name.startswith(".")]

        # Chromium would put the next file of this name in its place.
        file = self.until(arrived, "a download")[0]
        return file.rename(Path(tempfile.mkdtemp(dir=self.folder), file.name))

    def settings(self):
        """Those that the user has set."""
        held = json.loads(self.driver.execute_script("return JSON.stringify(srgm.state.settings)"))
        return {name: value for name, value in held.items() if name != "revised-defaults"}

    def resize(self, width, height=900):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    def screenshot(self, path, width=1280):
        """The whole page, at that width."""
        self.resize(width)
        self.settle(200)
        self.resize(width, self.driver.execute_script("return document.documentElement.scrollHeight"))
        self.settle(200)
        self.driver.save_screenshot(str(path))

    def errors(self):
        return [entry["message"] for entry in self.driver.get_log("browser")]

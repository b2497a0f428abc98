"""Headless Chromium, driven as a user would drive it."""

import re
import shutil

from harness import wait_for
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

LAPTOP, PHONE = (1366, 768), (390, 844)
BLUE, ORANGE, APPROACH = (0, 114, 178), (230, 159, 0), (92, 198, 168)


class Browser:
    def __init__(self):
        driver = shutil.which("chromedriver")
        assert driver, "install the packages of make/packages/ci-viewer.txt"
        options = webdriver.ChromeOptions()
        # CI runs as root, where Chromium's sandbox refuses to start. It opens only askew's own page.
        for flag in ("--headless=new", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage"):
            options.add_argument(flag)
        options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.driver = webdriver.Chrome(service=Service(driver), options=options)
        self.resize(LAPTOP)

    def resize(self, size):
        metrics = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def open(self, url):
        self.driver.get("about:blank")
        self.driver.get(url)

    def open_without_frames(self, url):
        """As on a machine too busy to animate: only what the page draws at once is drawn."""
        source = "requestAnimationFrame = () => 0"
        added = self.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": source})
        try:
            self.open(url)
        finally:
            self.driver.execute_cdp_cmd("Page.removeScriptToEvaluateOnNewDocument", added)

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def script(self, source, *arguments):
        return self.driver.execute_script(source, *arguments)

    def text(self, selector):
        """What a user can read there, which is nothing where it is hidden."""
        source = (
            "const found = document.querySelector(arguments[0]); return found?.checkVisibility() ? found.innerText : ''"
        )
        return self.script(source, selector)

    def wait_for_text(self, selector, pattern):
        try:
            return wait_for(lambda: re.search(pattern, self.text(selector)))
        except AssertionError:
            raise AssertionError(f"{selector} has {self.text(selector)!r}, not {pattern!r}: {self.console()}") from None

    def usable(self, selector):
        """Waits for the element, and for a busy page, which could still move it from under the pointer."""
        source = """
            const found = document.querySelector(arguments[0]);
            const isBusy = document.querySelector('[aria-busy=true]');
            return !isBusy && found?.checkVisibility() && !found.disabled ? found : null;"""
        return wait_for(lambda: self.script(source, selector))

    def click(self, selector):
        self.usable(selector).click()

    def choose(self, selector, text):
        offers = "return [...arguments[0].options].some(option => option.text === arguments[1])"
        wait_for(lambda: self.script(offers, self.usable(selector), text))
        Select(self.find(selector)).select_by_visible_text(text)

    def type(self, selector, text):
        self.usable(selector).send_keys(webdriver.Keys.CONTROL, "a", webdriver.Keys.NULL, text, webdriver.Keys.TAB)

    def press(self, *keys):
        self.script("document.activeElement.blur()")
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def drag(self, selector, start, by):
        """`start` is measured from the element's centre."""
        pointer = webdriver.ActionChains(self.driver, duration=0)
        pointer.move_to_element_with_offset(self.find(selector), *start).click_and_hold()
        pointer.move_by_offset(*by).release().perform()

    def swipe(self, selector, start, by):
        """`drag`, with a finger."""
        box = self.script(
            "arguments[0].scrollIntoView({block: 'center'}); return arguments[0].getBoundingClientRect()",
            self.find(selector),
        )
        x, y = box["x"] + box["width"] / 2 + start[0], box["y"] + box["height"] / 2 + start[1]
        for kind, share in ("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1), ("touchEnd", None):
            points = [] if share is None else [{"x": x + share * by[0], "y": y + share * by[1]}]
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    def confirm(self, selector, agrees=True):
        self.click(selector)
        (self.driver.switch_to.alert.accept if agrees else self.driver.switch_to.alert.dismiss)()

    def console(self):
        """The warnings and errors since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser") if entry["level"] in ("WARNING", "SEVERE")]


def pixels_of(page, canvas, color):
    """Where that colour is on the canvas, as offsets from its centre."""
    source = """
        const [selector, color] = arguments;
        const {width, height, clientWidth, clientHeight} = document.querySelector(selector);
        if (width !== clientWidth || height !== clientHeight) {
            return null;  // a canvas that was resized shows its old picture, stretched, until the next frame
        }
        const copy = new OffscreenCanvas(width, height).getContext('2d');
        copy.drawImage(document.querySelector(selector), 0, 0);
        const {data} = copy.getImageData(0, 0, width, height);
        const found = [];
        for (let at = 0; at < width * height; at++) {
            if (data[4 * at + 3] > 190 && color.every((value, i) => Math.abs(data[4 * at + i] - value) < 3)) {
                found.push([at % width - width / 2, Math.floor(at / width) - height / 2]);
            }
        }
        return {found};"""
    page.usable(canvas)
    return wait_for(lambda: page.script(source, canvas, color))["found"]


def centre_of(page, canvas, color):
    points = wait_for(lambda: pixels_of(page, canvas, color))
    return [round(sum(axis) / len(points)) for axis in zip(*points, strict=True)]


def wait_for_event(page, event):
    page.wait_for_text("#position", f"^event {event} of")

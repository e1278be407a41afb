"""OHIF in headless Chromium, worked as a reader would."""

import base64
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from selenium import webdriver
from selenium.common import JavascriptException
from selenium.webdriver.support.wait import WebDriverWait
from servers import HOST

VIEWPORT = (
    "services.cornerstoneViewportService.getCornerstoneViewport(services.viewportGridService.getActiveViewportId())"
)
VIEWPORT_IDS = "[...services.viewportGridService.getState().viewports.keys()]"
PATIENCE_SECONDS = 180


class Ohif:
    def __init__(self, driver: webdriver.Chrome, address: str, study_uid: str, mode: str = "viewer") -> None:
        self.driver = driver
        self.study_page = f"{address}/{mode}?StudyInstanceUIDs={study_uid}"
        driver.get(address + "/app-config.js")
        driver.execute_script("localStorage.shownTours = JSON.stringify(['basicViewerTour'])")

    def until(self, what: str, found: Callable[[], Any]) -> Any:
        wait = WebDriverWait(self.driver, PATIENCE_SECONDS, 1, [JavascriptException])
        return wait.until(lambda _: found(), f"OHIF never showed {what}")

    def value(self, expression: str, *arguments: object) -> Any:
        return self.driver.execute_script("return " + expression, *arguments)

    def open_series(self, number: int) -> None:
        self.driver.get(self.study_page)
        self.until("the study", lambda: self.value(f"{VIEWPORT}.getImageData() != null"))
        path = f"//*[starts-with(@data-cy, 'study-browser-thumbnail')][contains(., 'S:{number}')]"
        thumbnail = self.until(f"series {number}", lambda: self.driver.find_element("xpath", path))
        webdriver.ActionChains(self.driver).double_click(thumbnail).perform()

    def open_side_by_side(self, series_uids: list[str]) -> None:
        """With the first one active, and the toolbar's Image Slice Sync on."""
        self.driver.get(self.study_page)
        self.until("the study", lambda: self.value(f"{VIEWPORT}.getImageData() != null"))
        self.value(
            "commandsManager.runCommand('setViewportGridLayout', {numRows: 1, numCols: arguments[0]})", len(series_uids)
        )
        self.until("the layout", lambda: self.value(f"{VIEWPORT_IDS}.length") == len(series_uids))
        self.value(
            f"""services.viewportGridService.setDisplaySetsForViewports({VIEWPORT_IDS}.map((viewportId, at) => ({{
                viewportId,
                displaySetInstanceUIDs: [
                    services.displaySetService.getDisplaySetsForSeries(arguments[0][at])[0].displaySetInstanceUID],
            }})))""",
            series_uids,
        )
        self.until(
            "each series", lambda: all(uid in image for uid, image in zip(series_uids, self.shown(), strict=True))
        )
        self.value("commandsManager.runCommand('toggleSynchronizer', {type: 'imageSlice'})")

    def shown(self) -> list[str]:
        """The address of the image in each viewport, which holds its UIDs."""
        image = "services.cornerstoneViewportService.getCornerstoneViewport(id).getCornerstoneImage().imageId"
        return list(self.value(f"{VIEWPORT_IDS}.map(id => {image})"))

    def answer(self, word: str) -> None:
        self.until(
            "its question", lambda: self.driver.find_element("css selector", f"[data-cy={word}-hydrate-btn]")
        ).click()

    def go_to(self, instance_uid: str) -> None:
        # OHIF itself jumps about while a series loads, so ask until it stays.
        script = f"""((view, uid) => {{
            const imageIndex = view.getImageIds().findIndex(id => id.includes(uid));
            if (view.getCornerstoneImage()?.imageId.includes(uid)) return true;
            if (imageIndex >= 0) commandsManager.runCommand('jumpToImage', {{imageIndex}});
        }})({VIEWPORT}, arguments[0])"""
        self.until("the slice", lambda: self.value(script, instance_uid))
        # The canvas keeps the slice before until it is next drawn.
        self.driver.set_script_timeout(PATIENCE_SECONDS)
        self.driver.execute_async_script(f"""
            const view = {VIEWPORT};
            view.element.addEventListener('CORNERSTONE_IMAGE_RENDERED', () => arguments[0](), {{once: true}});
            view.render();""")

    def coloured_pixels(self) -> list[list[int]]:
        """Where the image on the screen is not grey, as x and y."""
        encoded = self.value(f"{VIEWPORT}.getCanvas().toDataURL()").partition(",")[2]
        pixels = np.asarray(Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGB"), dtype=int)
        return list(np.argwhere(np.ptp(pixels, axis=2) > 40)[:, ::-1].tolist())

    def arrow_tips(self) -> list[list[float]]:
        """The first line of a drawn annotation is its arrow's shaft."""
        lines = "[...document.querySelectorAll('.svg-layer > line')].slice(0, 1)"
        return list(self.value(lines + ".map(line => [line.x2.baseVal.value, line.y2.baseVal.value])"))

    def in_patient(self, points: list[list[Any]]) -> NDArray[np.float64]:
        return np.array(self.value(f"arguments[0].map(point => [...{VIEWPORT}.canvasToWorld(point)])", points))

    def save(self, file: Path) -> None:
        self.driver.save_screenshot(file)


@contextmanager
def chromium() -> Iterator[webdriver.Chrome]:
    options = webdriver.ChromeOptions()
    options.binary_location = "/usr/bin/chromium"
    for flag in (
        "--headless=new",
        "--no-sandbox",
        "--window-size=1300,950",
        "--use-angle=swiftshader",
        "--enable-unsafe-swiftshader",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--no-proxy-server",
        f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {HOST}",
    ):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService("/usr/bin/chromedriver")) as driver:
        yield driver

"""OHIF's segmentation mode: painting and erasing with the mouse, and saving."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pydicom
from browser import VIEWPORT, Ohif
from selenium.webdriver.common.actions.action_builder import ActionBuilder

SEGMENTATION = "services.segmentationService.getSegmentations()[0]"
RLE = pydicom.uid.RLELossless
# As the customizations `segmentation.store.defaultMode` and `segmentation.store.transferSyntaxUID` name them.
MODES = {
    "labelmap-rle": ("labelmap", RLE),
    "binary-rle": ("bitmap", RLE),
    "binary": ("bitmap", pydicom.uid.ExplicitVRLittleEndian),
}

# The Instance Number of a slice, and the index of a pixel in it.
Voxel = tuple[int, int]


class Editor:
    def __init__(self, viewer: Ohif, flair: Sequence[pydicom.Dataset], seg: pydicom.Dataset) -> None:
        self.viewer = viewer
        self.flair = {int(image.InstanceNumber): image for image in flair}
        viewer.open_series(seg.SeriesNumber)
        viewer.answer("yes")
        viewer.until("the segments", self.label_map)
        # OHIF saves nothing until it has loaded every slice.
        for image in flair:
            viewer.go_to(image.SOPInstanceUID)

    def label_map(self) -> dict[Voxel, int]:
        """The segment of each marked voxel, from OHIF's memory."""
        slices = self.viewer.value(f"""{SEGMENTATION}.representationData.Labelmap.imageIds
            .map(id => cornerstone.cache.getImage(id))
            .map(image => [image.referencedImageId, [...image.getPixelData()]])""")
        return {
            (number, pixel): segment
            for address, pixels in slices
            for number, image in self.flair.items()
            if f"/{image.SOPInstanceUID}/" in address
            for pixel, segment in enumerate(pixels)
            if segment
        }

    def add_segment(self, voxel: Voxel) -> None:
        self.run("addSegment")
        self.dab("CircularBrush", 10, voxel)

    def erase(self, segment: int) -> None:
        """Leaves it in the list, without a voxel."""
        self.viewer.value(f"services.segmentationService.setActiveSegment({SEGMENTATION}.segmentationId, {segment})")
        while left := [voxel for voxel, marked in self.label_map().items() if marked == segment]:
            self.dab("CircularEraser", 14, left[len(left) // 2])

    def dab(self, tool: str, radius_mm: int, voxel: Voxel) -> None:
        image = self.flair[voxel[0]]
        before = self.label_map()
        self.viewer.go_to(image.SOPInstanceUID)
        self.run("setToolActiveToolbar", toolName=tool)
        self.run("setBrushSize", value=radius_mm)
        axes = np.array(image.ImageOrientationPatient, dtype=float).reshape(2, 3)[::-1]
        offset = np.array(divmod(voxel[1], image.Columns)) * np.array(image.PixelSpacing, dtype=float) @ axes
        x, y = self.viewer.value(
            f"""((view, point) => {{
                const [x, y] = view.worldToCanvas(point), box = view.element.getBoundingClientRect();
                return [box.left + x, box.top + y].map(Math.round);
            }})({VIEWPORT}, arguments[0])""",
            (np.array(image.ImagePositionPatient, dtype=float) + offset).tolist(),
        )
        mouse = ActionBuilder(self.viewer.driver)
        mouse.pointer_action.move_to_location(x, y).pointer_down().move_by(8, 0).move_by(-8, 0).pointer_up()
        mouse.perform()
        self.viewer.until("the stroke", lambda: self.label_map() != before)

    def download(self, mode: str, file: Path) -> Path:
        kind, syntax = MODES[mode]
        self.viewer.value(
            "services.customizationService.setCustomizations(arguments[0])",
            {
                "segmentation.store.defaultMode": {"$set": kind},
                "segmentation.store.transferSyntaxUID": {"$set": syntax},
            },
        )
        folder = file.with_suffix("")
        self.viewer.driver.execute_cdp_cmd(
            "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(folder)}
        )
        self.run("downloadSegmentation")
        saved: Path = self.viewer.until("its download", lambda: next(folder.glob("*.dcm"), None))
        return saved.rename(file)

    def run(self, command: str, **options: object) -> None:
        with_id = f"{{segmentationId: {SEGMENTATION}.segmentationId, ...arguments[1]}}"
        self.viewer.value(f"commandsManager.runCommand(arguments[0], {with_id})", command, options)

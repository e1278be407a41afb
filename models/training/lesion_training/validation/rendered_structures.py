"""Holds the structures, and the locations that follow from them, against heads rendered from anatomy maps."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import torch
from numpy.random import Generator
from scipy import ndimage
from torch import Tensor

from ..anatomy.classes import BrainClass
from ..anatomy.maps import AnatomyMap
from ..arrays import NEIGHBOURS, Labels
from ..samples.acquisition import Slices
from ..samples.priors import PRIORS
from ..samples.protocols import FLAIR_NOISE, T1_NOISE, Images, degraded
from ..samples.scene import Tissue
from ..samples.structure_brains import StructureBrain
from ..samples.style import Style
from ..samples.synthetic_brains import ground_of
from .agreement import Agreement
from .heads import LESIONS, SIZE, apart, location_of, whole_head
from .segmenter import Segmenter

THICK_MM = 6
PROTOCOLS = {
    "FLAIR and T1, 1 mm": (Images.BOTH, False),
    "T1 alone, 1 mm": (Images.T1, False),
    "FLAIR alone, 1 mm": (Images.FLAIR, False),
    f"FLAIR and T1, {THICK_MM} mm": (Images.BOTH, True),
}
TISSUES = {
    BrainClass.LATERAL_VENTRICLE: Tissue.LATERAL_VENTRICLE,
    BrainClass.CORTEX: Tissue.CORTEX,
    BrainClass.BRAINSTEM: Tissue.INFRATENTORIAL,
    BrainClass.CEREBELLUM: Tissue.INFRATENTORIAL,
}
"""The classes that decide a location."""


@dataclass(frozen=True)
class RenderedHead:
    """Cut to the box around the brain, as the product does."""

    thin: dict[str, Tensor]
    thick: dict[str, Tensor]
    classes: Labels
    lesions: Tensor

    @staticmethod
    def of(random: Generator, anatomy: AnatomyMap, style: Style, multiple: int) -> "RenderedHead":
        brain = StructureBrain(anatomy, style, Images.BOTH)
        scene = brain.scene_at(
            random, whole_head(brain), lambda random, tissues: apart(random, ground_of(tissues), style.shapes, LESIONS)
        )
        seen = scene.flair > 0
        (tight,) = ndimage.find_objects(seen.byte().numpy())
        box = tuple(slice(side.start // multiple * multiple, -(-side.stop // multiple) * multiple) for side in tight)

        def scanned(slices: Slices | None) -> dict[str, Tensor]:
            volumes = dict(zip(PRIORS, scene.priors, strict=True))
            for name, image, noise in (("flair", scene.flair, FLAIR_NOISE), ("t1", scene.t1, T1_NOISE)):
                image = degraded(random, image, slices, noise) * seen
                volumes[name] = image / image[seen].median()
            return {name: volume[box] for name, volume in volumes.items()}

        thin, thick = scanned(None), scanned(Slices.draw(random, SIZE, THICK_MM, axis=0))
        return RenderedHead(thin, thick, scene.tissue[box].byte().numpy(), scene.label[box] > 0.5)

    def segmented(self, segmenter: Segmenter) -> Iterator[tuple[str, Labels]]:
        for protocol, (images, thick) in PROTOCOLS.items():
            probabilities = segmenter.probabilities(self.thick if thick else self.thin, images)
            yield protocol, torch.max(probabilities, 0).indices.byte().numpy()

    def agreements(self, found: Labels) -> Iterator[tuple[str, Agreement]]:
        for brain_class in list(BrainClass)[1:]:
            name = brain_class.name.lower().replace("_", " ")
            yield name, Agreement.of(found == brain_class, self.classes == brain_class)

    def locations(self, found: Labels) -> Counter[str]:
        """Of each whole lesion, by the same rule on the classes that were found and on the true ones."""
        table = np.array([TISSUES.get(brain_class, Tissue.OTHER) for brain_class in BrainClass], np.uint8)
        lesions, _ = ndimage.label(self.lesions.numpy(), NEIGHBOURS)
        counts: Counter[str] = Counter()
        for number, tight in enumerate(ndimage.find_objects(lesions), 1):
            box = tuple(slice(max(0, side.start - 1), side.stop + 1) for side in tight)
            given, truth = (location_of(lesions[box] == number, table[some[box]]) for some in (found, self.classes))
            for group in ("all", truth):
                counts.update({group: 1, f"{group} right": given == truth})
        return counts

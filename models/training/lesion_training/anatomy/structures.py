"""The structures that the synthesis tells apart, and how FreeSurfer's labels and the atlas's regions map to them."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from ..arrays import Labels
from ..regions import Region


class Structure(IntEnum):
    AIR = 0
    SOFT_TISSUE = 1
    BONE = 2
    CSF = 3
    LATERAL_VENTRICLE = 4
    MIDLINE_VENTRICLE = 5
    PLEXUS = 6
    # The parenchyma, from here on.
    WHITE = 7
    WHITE_LESION = 8
    CORTEX = 9
    HIPPOCAMPUS = 10
    THALAMUS = 11
    DIENCEPHALON = 12
    CAUDATE = 13
    PUTAMEN = 14
    PALLIDUM = 15
    BRAINSTEM = 16
    CEREBELLAR_WHITE = 17
    CEREBELLAR_CORTEX = 18


FREESURFER = {
    Structure.BONE: (515, 516),
    Structure.CSF: (24, 72),
    Structure.LATERAL_VENTRICLE: (4, 43, 5, 44),
    Structure.MIDLINE_VENTRICLE: (14, 15),
    Structure.PLEXUS: (31, 63, 136, 137, 163, 164),
    Structure.WHITE: (2, 41, 85),
    Structure.WHITE_LESION: (25, 57, 77),
    Structure.CORTEX: (3, 42),
    Structure.HIPPOCAMPUS: (17, 18, 53, 54),
    Structure.THALAMUS: (10, 49),
    Structure.DIENCEPHALON: (28, 60),
    Structure.CAUDATE: (11, 50, 26, 58),
    Structure.PUTAMEN: (12, 51, 30, 62),
    Structure.PALLIDUM: (13, 52),
    Structure.BRAINSTEM: (16,),
    Structure.CEREBELLAR_WHITE: (7, 46),
    Structure.CEREBELLAR_CORTEX: (8, 47),
}

OF_REGION = {
    Region.LATERAL_VENTRICLE: Structure.LATERAL_VENTRICLE,
    Region.CORTEX: Structure.CORTEX,
    Region.WHITE_MATTER: Structure.WHITE,
    Region.INFRATENTORIAL: Structure.CEREBELLAR_CORTEX,
    Region.DEEP_GREY: Structure.THALAMUS,
    Region.THIRD_VENTRICLE: Structure.MIDLINE_VENTRICLE,
    Region.FOURTH_VENTRICLE: Structure.MIDLINE_VENTRICLE,
    Region.OUTER_FLUID: Structure.CSF,
}


def of_freesurfer(labels: NDArray[np.int32]) -> Labels:
    """Any other label is soft tissue outside the brain."""
    table = np.full(max(600, labels.max() + 1), Structure.SOFT_TISSUE, np.uint8)
    table[0] = Structure.AIR
    for structure, numbers in FREESURFER.items():
        table[list(numbers)] = structure
    return table[labels]


def of_regions(regions: Labels) -> Labels:
    return np.array([OF_REGION.get(region, Structure.AIR) for region in Region], np.uint8)[regions]

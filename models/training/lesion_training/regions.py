"""The regions of the atlas."""

from enum import IntEnum


class Region(IntEnum):
    """The values of regions.nii.gz, as in the product's Region."""

    OUTSIDE = 0
    LATERAL_VENTRICLE = 1
    CORTEX = 2
    WHITE_MATTER = 3
    INFRATENTORIAL = 4
    DEEP_GREY = 5
    THIRD_VENTRICLE = 6
    FOURTH_VENTRICLE = 7
    OUTER_FLUID = 8

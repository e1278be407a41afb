"""What the network of structures tells apart."""

from enum import IntEnum

from .structures import Structure


class BrainClass(IntEnum):
    """The network's maps, in their order. Left and right share a class, and a lesion has that of its tissue."""

    OTHER = 0
    WHITE_MATTER = 1
    CORTEX = 2
    LATERAL_VENTRICLE = 3
    THALAMUS = 4
    DEEP_GREY = 5
    BRAINSTEM = 6
    CEREBELLUM = 7
    CSF = 8
    """Outside the ventricles."""
    MIDLINE_VENTRICLE = 9
    """The third and the fourth."""


OF_PARENCHYMA = {
    Structure.WHITE: BrainClass.WHITE_MATTER,
    Structure.WHITE_LESION: BrainClass.WHITE_MATTER,
    # Much of it is the cerebral peduncle, and a lesion there is neither infratentorial nor in the basal ganglia.
    Structure.DIENCEPHALON: BrainClass.WHITE_MATTER,
    Structure.CORTEX: BrainClass.CORTEX,
    Structure.HIPPOCAMPUS: BrainClass.CORTEX,
    Structure.THALAMUS: BrainClass.THALAMUS,
    Structure.CAUDATE: BrainClass.DEEP_GREY,
    Structure.PUTAMEN: BrainClass.DEEP_GREY,
    Structure.PALLIDUM: BrainClass.DEEP_GREY,
    Structure.BRAINSTEM: BrainClass.BRAINSTEM,
    Structure.CEREBELLAR_WHITE: BrainClass.CEREBELLUM,
    Structure.CEREBELLAR_CORTEX: BrainClass.CEREBELLUM,
}

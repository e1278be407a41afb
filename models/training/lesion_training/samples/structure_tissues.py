"""A patch's tissues for the network of structures: with varied nuclei, a septum and collapsed horns."""

import torch
from numpy.random import Generator
from torch import Tensor

from ..anatomy.classes import OF_PARENCHYMA, BrainClass
from ..anatomy.maps import AnatomyMap
from ..anatomy.structures import Structure as S
from .patches import blur, ramp
from .tissues import Tissues

COLLAPSED_SHARE = 0.4
GREYNESS_DEVIATION = 0.12


class StructureTissues(Tissues):
    def __init__(self, random: Generator, anatomy: AnatomyMap, points: Tensor, midline_mm: float = 0) -> None:
        """`midline_mm` is the template's x at which this map's ventricles meet."""
        super().__init__(random, anatomy, points)
        self.add_septum(random, midline_mm)
        lateral = ((self.structure == S.LATERAL_VENTRICLE) | (self.structure == S.PLEXUS)).float()
        midline = (self.structure == S.MIDLINE_VENTRICLE).float()
        # The rendered wall lies up to a voxel from the map's, so a voxel goes to the nearer ventricle.
        nearer = blur(lateral - midline, 1)
        # The maps' plexus also lies in the fourth ventricle.
        supratentorial = self.share_of(S.BRAINSTEM, S.CEREBELLAR_WHITE, S.CEREBELLAR_CORTEX) == 0
        self.lateral = (nearer > 0) & supratentorial & (self.ventricle > 0.5)
        self.midline = (nearer < 0) & (self.ventricle > 0.5)
        self.solid = self.parenchyma > 0.5
        if random.random() < COLLAPSED_SHARE:
            self.collapse_horns(random, lateral * supratentorial)

    def add_septum(self, random: Generator, midline_mm: float) -> None:
        """In many maps the lateral ventricles touch, while every scan shows the septum pellucidum between them."""
        from_midline = (self.template_mm[..., 2] - midline_mm + 0.4 * self.broad[0]).abs()
        between = (self.structure == S.LATERAL_VENTRICLE) & (from_midline < 3)
        to_septum = random.uniform(0.5, 1.3) - from_midline
        self.to_wall = torch.where(between, self.to_wall.maximum(to_septum), self.to_wall)
        added = self.ventricle - ramp(-self.to_wall)
        self.ventricle, self.parenchyma = self.ventricle - added, self.parenchyma + added * self.inner
        self.plexus = self.plexus.minimum(self.ventricle)
        self.nearest_parenchyma = torch.where(between, S.WHITE, self.nearest_parenchyma)
        self.cortex = self.cortex * ~between

    def collapse_horns(self, random: Generator, lateral: Tensor) -> None:
        """Where an occipital or temporal horn is thin, its CSF fades. Its lining and its class stay."""
        z, y, x = self.places.axes
        horns = ramp(random.uniform(-62, -48) - y, 8).maximum(ramp(-4 - z, 6) * ramp(x - 18, 4) * ramp(4 - y, 4))
        closed = horns * (2 * self.angles).clamp(max=1) * min(1, random.uniform(0.5, 1.2))
        self.lateral = self.lateral | ((closed > 0.4) & (lateral > 0) & (self.to_wall < 0.5))
        self.parenchyma = self.parenchyma + closed * self.ventricle * self.inner
        self.ventricle, self.plexus = self.ventricle * (1 - closed), self.plexus * (1 - closed)

    @property
    def classes(self) -> Tensor:
        """The values of BrainClass, as rendered."""
        tissue = self.levels(dict(OF_PARENCHYMA), BrainClass.OTHER, self.nearest_parenchyma)
        mantle = self.share_of(S.WHITE, S.WHITE_LESION, S.CORTEX) > 0
        tissue = torch.where(mantle, torch.where(self.cortex > 0.5, BrainClass.CORTEX, BrainClass.WHITE_MATTER), tissue)
        around = torch.where(self.structure >= S.CSF, BrainClass.CSF, BrainClass.OTHER)
        around = torch.where(self.midline, BrainClass.MIDLINE_VENTRICLE, around)
        return torch.where(self.lateral, BrainClass.LATERAL_VENTRICLE, torch.where(self.solid, tissue, around))

    def parenchyma_image(self, random: Generator, cortex: Tensor | float, greyness: dict[S, float]) -> Tensor:
        """A real nucleus is not uniform, and the thalamus fades into the internal capsule without an edge."""
        varied = {structure: level + random.normal(0, GREYNESS_DEVIATION) for structure, level in greyness.items()}
        deep = self.levels(varied, 0, self.nearest_parenchyma) * (1 - random.uniform(0.3, 1) * self.arbor)
        # The lateral nuclei are rich in myelin; the pulvinar, behind them, is not.
        medial = ramp(random.uniform(10, 17) + 0.5 * (-22 - self.places.y).clamp(min=0) - self.places.x, 12)
        deep = deep + self.share_of(S.THALAMUS) * random.uniform(0, 0.6) * (medial - 0.45)
        unevenness = random.uniform(0, 0.15) * self.broad[1] + random.uniform(0, 0.12) * self.medium[1]
        deep = blur(deep + unevenness * (1 - 0.6 * self.white), random.uniform(0.5, 1.4))
        return 1 + (cortex - 1) * (deep + (1 - deep) * self.cortex)

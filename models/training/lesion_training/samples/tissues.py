"""One patch of an anatomy map, and its images without lesions. White matter is 1 in each."""

import torch
from numpy.random import Generator
from torch import Tensor

from ..anatomy.maps import BYTE_PER_MM, AnatomyMap
from ..anatomy.structures import Structure as S
from ..interpolation import sample
from . import landmarks, normal_brightness
from .landmarks import Landmarks
from .patches import blur, moved, nearest_bytes, ramp, smooth_noise
from .scene import Tissue

FULL_PLEXUS_SHARE = 0.45


class Tissues:
    def __init__(self, random: Generator, anatomy: AnatomyMap, points: Tensor) -> None:
        to_wall, inner, cortex = sample(anatomy.surfaces, points)
        details = nearest_bytes(anatomy.details, points)
        self.structure, self.nearest_parenchyma = details[:2].int()
        self.sulci, plexus, self.own_lesions, ventricle_nearby = details[2:6] / 255
        self.outside_mm, self.to_cortex = details[6:] / BYTE_PER_MM
        self.template_mm = moved(points, anatomy.to_template)
        self.places = Landmarks(self.template_mm + torch.from_numpy(random.normal(0, 1, 3)).float())
        self.angles = normal_brightness.angles_of(ventricle_nearby)
        size = points.shape[0]
        self.fine, self.medium, self.broad = (smooth_noise(random, size, wavelength, 2) for wavelength in (2, 5, 16))

        self.to_wall = to_wall + random.uniform(-0.4, 0.9) + 0.2 * self.medium[0]
        # Beyond the map's box the distance reads as zero, which is no wall.
        self.to_wall = self.to_wall + 50 * (inner < 0.02)
        self.ventricle = ramp(-self.to_wall)
        self.inner = ramp(inner - random.uniform(0.15, 0.5), 0.6)
        self.parenchyma = self.inner * (1 - self.ventricle) * (1 - random.uniform(0, 0.75) * self.sulci)
        self.cortex = ramp(cortex - random.uniform(0.25, 0.6), random.uniform(0.6, 1))
        plexus = plexus + 0.3 * self.places.at(landmarks.PLEXUS) * (1 + 0.7 * self.medium[1])
        self.plexus = ramp(plexus - random.uniform(0.08, 0.5) + 0.07 * self.fine[0], 0.2) * ramp(plexus - 0.06, 0.08)
        if random.random() < FULL_PLEXUS_SHARE:
            glomus = self.places.at(landmarks.GLOMUS)
            self.plexus = self.plexus.maximum(normal_brightness.full_plexus(random, glomus, self.medium[1]))
        self.plexus = self.plexus * self.ventricle
        self.white = self.share_of(S.WHITE, S.WHITE_LESION, S.CORTEX) * (1 - self.cortex)
        self.cerebellum = self.share_of(S.CEREBELLAR_CORTEX)
        folia = smooth_noise(random, size, 4)[0] if self.cerebellum.any() else self.fine[0]
        self.parenchyma = self.parenchyma * (1 - random.uniform(0, 0.45) * self.cerebellum * ramp(0.3 - folia.abs()))
        self.arbor = self.cerebellum * ramp(folia - 0.9)

    def share_of(self, *structures: S) -> Tensor:
        return self.levels(dict.fromkeys(structures, 1.0), 0, self.nearest_parenchyma)

    @staticmethod
    def levels(own: dict[S, float], otherwise: float, structures: Tensor) -> Tensor:
        table = torch.tensor([own.get(structure, otherwise) for structure in S]).float()
        return table.index_select(0, structures.flatten()).view(structures.shape)

    @property
    def classes(self) -> Tensor:
        """As rendered, so a wall that was moved is taught where it shows. The fourth ventricle is infratentorial."""
        posterior = self.share_of(S.BRAINSTEM, S.CEREBELLAR_WHITE, S.CEREBELLAR_CORTEX) > 0
        cortex = (self.cortex + self.share_of(S.HIPPOCAMPUS) > 0.5) & (self.ventricle <= 0.5)
        classes = torch.where(posterior, Tissue.INFRATENTORIAL, cortex * Tissue.CORTEX) * (self.inner > 0.5)
        lateral = (self.structure == S.LATERAL_VENTRICLE) | (self.structure == S.PLEXUS)
        return torch.where(lateral & (self.ventricle > 0.5), Tissue.LATERAL_VENTRICLE, classes).float()

    def parenchyma_image(self, random: Generator, cortex: Tensor | float, greyness: dict[S, float]) -> Tensor:
        """Each deep structure lies its greyness of the way from white matter to cortex."""
        deep = blur(
            self.levels(greyness, 0, self.nearest_parenchyma) * (1 - 0.6 * self.arbor), random.uniform(0.6, 1.3)
        )
        grey = deep + (1 - deep) * self.cortex
        return 1 + (cortex - 1) * grey

    def in_surroundings(self, random: Generator, parenchyma: Tensor, csf: Tensor | float, plexus: float) -> Tensor:
        """Meninges, bone and scalp, which a brain mask may leave, have any brightness."""
        head = self.levels({S.SOFT_TISSUE: random.uniform(0, 1.6), S.BONE: random.uniform(0, 0.8)}, 0, self.structure)
        around = head * (1 + 0.4 * self.medium[1]).clamp(min=0) + csf * (self.structure >= S.CSF)
        image = around + (parenchyma - around) * self.parenchyma
        return torch.lerp(image, plexus * normal_brightness.mottled(random, self.fine[1], self.medium[0]), self.plexus)

    def flair(self, random: Generator, cortex: float) -> Tensor:
        uniform, places = random.uniform, self.places
        greyness = {
            S.HIPPOCAMPUS: uniform(0.9, 1.3),
            S.THALAMUS: uniform(-0.1, 0.7),
            S.DIENCEPHALON: uniform(-0.4, 0.4),
            S.CAUDATE: uniform(0.4, 1),
            S.PUTAMEN: uniform(-0.3, 0.9),
            S.PALLIDUM: uniform(-0.4, 0) / (cortex - 0.95),
            S.BRAINSTEM: uniform(-0.1, 0.6),
            S.CEREBELLAR_WHITE: uniform(-0.2, 0.4),
            S.CEREBELLAR_CORTEX: uniform(0.5, 1.2),
        }
        grey = cortex + uniform(0, 0.2) * places.at(landmarks.LIMBIC_CORTEX) + (cortex - 1) * 0.2 * self.broad[0]
        grey = grey + uniform(0, 0.06) * self.cortex * (self.medium[1] + 0.5 * self.fine[0])
        image = self.parenchyma_image(random, grey, greyness)
        tracts = self.white + self.share_of(S.DIENCEPHALON, S.BRAINSTEM, S.CEREBELLAR_WHITE, S.THALAMUS) * 0.6
        weighting = normal_brightness.weighting_of(cortex)
        image = image + weighting * tracts * normal_brightness.of_white_matter(
            random, places, self.to_wall, self.broad[1]
        )
        image = image + self.white * normal_brightness.of_occipital_tips(random, places, self.medium[1])
        lining = normal_brightness.of_ependyma(random, places, self.to_wall, self.angles, self.medium[0])
        image = image + weighting * lining * (0.75 + 0.25 * self.white) * (1 - self.cortex)
        dark = uniform(0, 0.45) * places.at(landmarks.IRON_RICH_NUCLEI) + uniform(0, 0.15) * places.at(landmarks.GENU)
        texture = uniform(0, 0.04) * self.broad[1] + uniform(0, 0.025) * self.medium[0] * (2 - self.white)
        texture = texture + uniform(-0.02, 0.07) * self.white * ramp(self.to_cortex - 5, 8)
        texture = texture + max(0, uniform(-0.3, 0.5)) * places.at(landmarks.CORD)
        flow = max(0, uniform(-2, 1.5)) * places.at(landmarks.CSF_FLOW) * ramp(self.medium[1], 2)
        vessels = uniform(0, 0.7) * (self.fine[1] - 1.2).clamp(min=0) * (1 - self.ventricle)
        csf = uniform(0.03, 0.35) + flow + vessels
        return self.in_surroundings(random, image * (1 + texture - dark), csf, uniform(0.8, 1.6) * cortex**0.7)

    def t1(self, random: Generator, cortex: float, csf: float, plexus: float) -> Tensor:
        uniform = random.uniform
        greyness = {
            S.HIPPOCAMPUS: 1,
            S.THALAMUS: uniform(0.25, 0.6),
            S.DIENCEPHALON: uniform(0.1, 0.4),
            S.CAUDATE: uniform(0.6, 0.9),
            S.PUTAMEN: uniform(0.4, 0.7),
            S.PALLIDUM: uniform(0, 0.3),
            S.BRAINSTEM: uniform(0, 0.35),
            S.CEREBELLAR_WHITE: uniform(0, 0.2),
            S.CEREBELLAR_CORTEX: uniform(0.7, 1),
        }
        image = self.parenchyma_image(random, cortex * (1 + 0.04 * self.broad[0]), greyness)
        # Caps and tracts are a little dark here, as lesions are; so are perivascular spaces.
        caps = (
            self.angles * ramp(2 - self.to_wall, 3) * self.places.at(landmarks.FRONTAL_HORN + landmarks.OCCIPITAL_HORN)
        )
        dark = uniform(0, 0.35) * caps + uniform(0, 0.1) * self.places.corticospinal_tract(3)
        dark = dark + uniform(0, 0.3) * (self.fine[0] - 2.3).clamp(min=0) + uniform(0, 0.02) * self.medium[0]
        return self.in_surroundings(random, image * (1 - dark), csf, plexus)

    def t2(self, random: Generator, cortex: float) -> Tensor:
        greyness = dict.fromkeys((S.HIPPOCAMPUS, S.CAUDATE, S.CEREBELLAR_CORTEX), 1.0)
        greyness |= {S.THALAMUS: 0.5, S.PUTAMEN: random.uniform(0, 0.8), S.PALLIDUM: -0.5, S.BRAINSTEM: 0.3}
        image = self.parenchyma_image(random, cortex, greyness) * (1 + 0.03 * self.medium[0])
        return self.in_surroundings(random, image, random.uniform(2, 3.6), random.uniform(1.3, 2.2))

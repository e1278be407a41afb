import numpy as np
import pytest
from scipy import special

from lesion_training.samples.scene import Tissue
from lesion_training.validation.calibration import Mark, fitted, without_own_patient
from lesion_training.validation.heads import location_of


@pytest.mark.parametrize(
    ("first", "last", "location"),
    [(1, 1, "periventricular"), (1, 8, "periventricular"), (2, 8, "juxtacortical"), (2, 7, "subcortical")],
)
def test_the_true_location_follows_the_papers_rule(first, last, location):
    tissue, lesion = np.zeros((10, 3, 3)), np.zeros((10, 3, 3), bool)
    tissue[0, 0, 0], tissue[9] = Tissue.LATERAL_VENTRICLE, Tissue.CORTEX
    lesion[first : last + 1, 1, 1] = True
    assert location_of(lesion, tissue) == location


def marks(patient, weights, count=2000):
    random = np.random.default_rng(0)
    terms = np.column_stack([np.ones(count), random.normal(2, 3, count), random.normal(3, 1, count)])
    true = random.random(count) < special.expit(terms @ weights)
    return [Mark(patient, tuple(row), bool(one), True) for row, one in zip(terms, true, strict=True)]


def test_the_calibration_recovers_known_odds():
    assert fitted(marks("one", [-2, 0.5, 0.3], 30_000)) == pytest.approx([-2, 0.5, 0.3], abs=0.2)


def test_a_patients_own_marks_do_not_shape_their_confidence():
    confidence = without_own_patient(marks("mostly true", [3, 0, 0]) + marks("mostly false", [-3, 0, 0]))
    assert confidence[:2000].max() < 0.2
    assert confidence[2000:].min() > 0.8

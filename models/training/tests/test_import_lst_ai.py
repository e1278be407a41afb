import json
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime
import pytest
import torch
from onnx import TensorProto, helper

from lesion_training.import_lst_ai import CHECKPOINTS, import_pack
from lesion_training.lst_ai_graph import EPSILON, IR_VERSION, LEAK, OPSET, Graph
from lesion_training.lst_ai_stand_in import write_checkpoints


@pytest.fixture
def weights(tmp_path: Path) -> Path:
    write_checkpoints(tmp_path / "lst_data" / "model", width=2)
    return tmp_path / "lst_data"


def test_the_archive_and_its_folder_give_the_same_pack_on_lst_ais_cube(weights: Path, tmp_path: Path) -> None:
    import_pack(Path(shutil.make_archive(str(weights), "zip", weights)), tmp_path / "zipped")
    import_pack(weights, tmp_path / "unpacked")
    manifest = (tmp_path / "zipped" / "manifest.json").read_text()
    assert manifest == (tmp_path / "unpacked" / "manifest.json").read_text()
    assert json.loads(manifest)["input"]["box"] == {"size": [192, 192, 192], "originMm": [-95, -113, -77]}


def edited(change: Callable[[dict[str, Any]], object]) -> Callable[[Path], None]:
    def edit(file: Path) -> None:
        checkpoint = torch.load(file, weights_only=True)
        change(checkpoint["state_dict"])
        torch.save(checkpoint, file)

    return edit


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (Path.unlink, "holds no UNet3D_MS_final_mdlC.pt"),
        (lambda file: file.write_bytes(file.read_bytes()[:1000]), "mdlC.pt is damaged"),
        (lambda file: torch.save({"state_dict": Path()}, file), "mdlC.pt is damaged"),
        (edited(lambda state: state.pop("out_seg.bias")), "lacks the weights 'out_seg.bias'"),
        (edited(lambda state: state.update({"stem.block.0.bias": torch.ones(2)})), "unknown weights"),
        (edited(lambda state: state.update({"stem.block.0.weight": torch.ones(2, 1, 3, 3, 3)})), "two images"),
    ],
)
def test_other_weights_are_refused_and_nothing_is_written(
    weights: Path, tmp_path: Path, damage: Callable[[Path], None], cause: str
) -> None:
    damage(weights / "model" / CHECKPOINTS[-1])
    with pytest.raises(ValueError, match=cause):
        import_pack(weights, tmp_path / "pack")
    assert not (tmp_path / "pack").exists()


def test_instance_normalisation_is_exact_on_a_whole_cube_that_is_mostly_background() -> None:
    features = np.full((1, 1, 192, 192, 192), 0.7, np.float32)
    features[..., 40:150, 30:160, 40:150] += np.random.default_rng(0).random((110, 130, 110), np.float32)
    graph = Graph()
    output = graph.normalise("features", np.ones(1, np.float32), np.zeros(1, np.float32), 192)
    ports = [[helper.make_tensor_value_info(name, TensorProto.FLOAT, features.shape)] for name in ("features", output)]
    model = helper.make_model(
        helper.make_graph(graph.nodes, "norm", ports[0], ports[1], graph.constants),
        opset_imports=[helper.make_opsetid("", OPSET)],
        ir_version=IR_VERSION,
    )
    (ours,) = onnxruntime.InferenceSession(model.SerializeToString()).run(None, {"features": features})
    exact = (features - features.mean(dtype=np.float64)) / np.sqrt(features.var(dtype=np.float64) + EPSILON)
    assert np.abs(ours - np.where(exact > 0, exact, LEAK * exact)).max() < 1e-5

"""Batch normalisation that stays fast on a CPU with few channels. The weights and the export are the usual ones."""

import torch
from torch import Tensor, nn
from torch.nn import functional

VECTOR_CHANNELS = 32


class BatchNorm2d(nn.BatchNorm2d):
    def forward(self, features: Tensor) -> Tensor:
        return widened(self, features) if features.dtype == torch.bfloat16 else super().forward(features)


class BatchNorm3d(nn.BatchNorm3d):
    def forward(self, features: Tensor) -> Tensor:
        return widened(self, features) if features.dtype == torch.bfloat16 else super().forward(features)


def widened(norm: nn.BatchNorm2d | nn.BatchNorm3d, features: Tensor) -> Tensor:
    """Takes neighbouring voxels as further channels, and averages their statistics.

    Below 32 channels, PyTorch's backward pass in bfloat16 is ten times as slow.
    """
    mean, variance, last = norm.running_mean, norm.running_var, features.movedim(1, -1)
    assert mean is not None and variance is not None
    *outer, width, channels = last.shape
    copies = next((n for n in (1, 2, 4, 8) if n * channels % VECTOR_CHANNELS == 0 and width % n == 0), 1)
    wide = last.reshape(*outer, width // copies, -1).movedim(-1, 1)
    means, variances, weight, bias = (values.repeat(copies) for values in (mean, variance, norm.weight, norm.bias))
    wide = functional.batch_norm(wide, means, variances, weight, bias, norm.training, norm.momentum or 0, norm.eps)
    if norm.training:
        mean.copy_(means.view(copies, -1).mean(0))
        variance.copy_(variances.view(copies, -1).mean(0))
    return wide.movedim(1, -1).reshape(last.shape).movedim(-1, 1)

"""How an exported network sees the volume.

A U-Net's answer depends on where its strides fall. Members that share their pretraining err alike in this, unless
each sees the volume from another voxel.
"""

from dataclasses import dataclass

from .graph import Graph, Value

AXES = [2, 3, 4]
FAR = 1 << 30


@dataclass(frozen=True)
class View:
    offset: int = 0
    """The first planes along each axis are left out, and get the answer of the next one."""
    mirrored: bool = False

    def of(self, graph: Graph, images: Value) -> Value:
        return self.flipped(graph, moved(graph, images, -self.offset))

    def undone(self, graph: Graph, maps: Value) -> Value:
        return moved(graph, self.flipped(graph, maps), self.offset)

    def flipped(self, graph: Graph, volumes: Value) -> Value:
        return graph.op("Slice", volumes, [-1], [-FAR], AXES[-1:], [-1]) if self.mirrored else volumes


PLAIN = View()


def moved(graph: Graph, volumes: Value, by: int) -> Value:
    """Along all three axes, at the same size, so that it costs the network no time."""
    if not by:
        return volumes
    before, after = max(by, 0), max(-by, 0)
    kept = graph.op("Slice", volumes, [after] * 3, [-before or FAR] * 3, AXES)
    return graph.op("Pad", kept, [0, 0, *[before] * 3, 0, 0, *[after] * 3], mode="edge")

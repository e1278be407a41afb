package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lesionnode.Needs;
import org.lesionnode.lesion.Location;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** What highdicom and dcmqi see in a folder with {@code source/}, {@code seg.dcm} and {@code sr.dcm}. */
public record PeerReading(JsonNode json) {
    private static final List<String> READERS = List.of("highdicom by reference", "highdicom by position", "dcmqi");
    private static final double SAME_PLACE_MM = 0.02;

    /** Python starts once for all of them. */
    public static List<PeerReading> of(List<Path> cases) throws IOException {
        Needs.program("segimage2itkimage");
        Peers.run(
                Needs.python("highdicom", "nibabel"),
                Stream.concat(Stream.of(Path.of("src/test/python/read_results.py")), cases.stream())
                        .toArray());
        List<PeerReading> readings = new ArrayList<>();
        for (Path folder : cases) {
            readings.add(new PeerReading(
                    new ObjectMapper().readTree(folder.resolve("reading.json").toFile())));
        }
        return readings;
    }

    /** Every reader finds exactly these voxels, each in the segment of its location's label. */
    public void assertSegmentationHolds(Volume labels) {
        for (Location location : Location.values()) {
            assertSegmentHolds(location.title() + " lesions", Mask.ofVoxels(labels.grid(), voxelsOf(labels, location)));
        }
    }

    /** As the first reader finds them. */
    public Volume locationLabels(Grid grid) {
        Volume labels = Volume.zeros(grid);
        for (Location location : Location.values()) {
            IntStream.of(indices(points(READERS.get(0), location.title() + " lesions"), grid))
                    .forEach(voxel -> labels.values()[voxel] = location.label());
        }
        return labels;
    }

    public void assertSegmentHolds(String label, Mask voxels) {
        for (String reader : READERS) {
            assertThat(indices(points(reader, label), voxels.grid()))
                    .as("%s, as %s reads it", label, reader)
                    .isEqualTo(voxels.voxels().toArray());
        }
    }

    /** The SR has these voxels' volumes, in all, by location and by lesion, and each marker lies in its lesion. */
    public void assertReportMeasures(Volume labels) {
        Grid grid = labels.grid();
        List<int[]> lesions = Components.of(labels.above(0));
        assertThat(number("All lesions", "Number of lesions")).isEqualTo(lesions.size());
        assertVolume("All lesions", labels.above(0).count(), grid);
        for (Location location : Location.values()) {
            String label = location.title() + " lesions";
            long count = voxelsOf(labels, location).count();
            assertVolume(label, count, grid);
            assertThat(group(label).path("segment").asText()).isEqualTo(count == 0 ? "" : label);
        }
        List<int[]> unmarked = new ArrayList<>(lesions);
        // A lesion keeps its number when another is rejected, so the numbers can have gaps.
        List<Integer> numbers = json.get("groups").properties().stream()
                .filter(group -> group.getKey().matches("Lesion \\d+")
                        && group.getValue().get("numbers").has("Volume"))
                .map(group -> Integer.parseInt(group.getKey().substring("Lesion ".length())))
                .toList();
        assertThat(numbers).hasSameSizeAs(lesions);
        for (int number : numbers) {
            int marker = indices(List.of(marker(number)), grid)[0];
            int[] lesion = unmarked.stream()
                    .filter(voxels -> IntStream.of(voxels).anyMatch(voxel -> voxel == marker))
                    .findFirst()
                    .orElseThrow(() -> new AssertionError("A marker lies in no lesion of its own"));
            unmarked.remove(lesion);
            assertVolume("Lesion " + number, lesion.length, grid);
            String location = group("Lesion " + number).get("location").asText();
            assertThat(Stream.of(Location.values())
                            .filter(each -> each.label() == labels.get(marker))
                            .map(Location::title))
                    .containsExactly(location);
        }
    }

    /** The centres of a location's voxels, as each reader places them. */
    public List<Vec3> pointsOfAllReaders(Location location) {
        return READERS.stream()
                .flatMap(reader -> points(reader, location.title() + " lesions").stream())
                .toList();
    }

    public Vec3 marker(int lesion) {
        return point(group("Lesion " + lesion).get("marker"));
    }

    public String side(int lesion) {
        return group("Lesion " + lesion).get("side").asText();
    }

    public double number(String group, String name) {
        return group(group).get("numbers").get(name).asDouble();
    }

    private JsonNode group(String trackingIdentifier) {
        return json.get("groups").required(trackingIdentifier);
    }

    // A NIfTI file holds its geometry in single precision.
    private void assertVolume(String group, long voxels, Grid grid) {
        double expected = voxels * grid.voxelVolumeMm3();
        assertThat(number(group, "Volume")).as(group).isCloseTo(expected, within(1e-6 * expected));
    }

    private List<Vec3> points(String reader, String label) {
        return json.get("voxels")
                .required(reader)
                .path(label)
                .valueStream()
                .map(PeerReading::point)
                .toList();
    }

    private static Vec3 point(JsonNode xyz) {
        return new Vec3(xyz.get(0).asDouble(), xyz.get(1).asDouble(), xyz.get(2).asDouble());
    }

    private static IntStream voxelsOf(Volume labels, Location location) {
        return IntStream.range(0, labels.grid().voxelCount()).filter(voxel -> labels.get(voxel) == location.label());
    }

    private static int[] indices(List<Vec3> points, Grid grid) {
        Affine toVoxel = grid.toWorld().inverse();
        return points.stream()
                .mapToInt(point -> {
                    Vec3 at = toVoxel.apply(point);
                    int index =
                            grid.index((int) Math.round(at.x()), (int) Math.round(at.y()), (int) Math.round(at.z()));
                    assertThat(grid.position(index).distanceTo(point))
                            .as("distance from a voxel's centre")
                            .isLessThan(SAME_PLACE_MM);
                    return index;
                })
                .sorted()
                .toArray();
    }
}

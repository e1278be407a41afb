package org.lesionnode.volume;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.Python;

class NiftiAgainstNibabelTest {
    @TempDir
    Path folder;

    private JsonNode nibabel(String action) throws IOException {
        return new ObjectMapper().readTree(Python.run("nibabel_files.py", List.of("nibabel", "scipy"), action, folder));
    }

    @Test
    void whatNibabelWritesIsReadAsNibabelReadsItOrIsRefusedByName() throws IOException {
        JsonNode files = nibabel("write");
        assertThat(files).hasSize(40 + 96 + 8);
        files.properties()
                .forEach(
                        file -> assertAlike(file.getKey(), Nifti.read(folder.resolve(file.getKey())), file.getValue()));
        Map.of(
                        "series.nii", "holds 2 volumes",
                        "complex.nii", "plain numbers",
                        "nowhere.nii", "left and right are unknown",
                        "pair.hdr", "save a .hdr and .img pair as .nii",
                        "freesurfer.mgz", "Not a NIfTI file")
                .forEach((name, cause) -> assertThatThrownBy(() -> Nifti.read(folder.resolve("refused/" + name)))
                        .isInstanceOf(UnusableInputException.class)
                        .hasMessageContainingAll(name, cause));
    }

    @Test
    void nibabelFindsOurVoxelsInTheSamePlaceByTheSformAndByTheQform() throws IOException {
        Random random = new Random(1);
        Map<String, Volume> written = new HashMap<>();
        for (int number = 0; number < 200; number++) {
            String name = number + (number % 2 == 0 ? ".nii" : ".nii.gz");
            written.put(name, Geometries.volume(random));
            Nifti.write(written.get(name), folder.resolve(name));
        }
        JsonNode files = nibabel("read");
        written.forEach((name, volume) -> {
            assertAlike(name, volume, files.get(name));
            // Near a half turn, three floats hold an angle to about a thousandth of a radian.
            assertThat(Geometries.distance(
                            volume.grid().toWorld(), affine(files.get(name).get("qformColumns"))))
                    .as(name)
                    .isLessThan(2e-3 * volume.grid().coarsestSpacingMm());
        });
    }

    private static void assertAlike(String name, Volume ours, JsonNode theirs) {
        Grid grid = ours.grid();
        assertThat(theirs.get("size")).as(name).map(JsonNode::asInt).containsExactly(grid.nx(), grid.ny(), grid.nz());
        assertThat(Geometries.distance(grid.toWorld(), affine(theirs.get("columns"))))
                .as(name)
                .isLessThan(1e-4);
        for (int at = 0; at < grid.voxelCount(); at++) {
            assertThat((double) ours.get(at))
                    .as(name)
                    .isCloseTo(theirs.get("voxels").get(at).asDouble(), withinPercentage(1e-4));
        }
    }

    private static Affine affine(JsonNode columns) {
        List<Vec3> vectors = IntStream.range(0, 4)
                .mapToObj(columns::get)
                .map(column -> new Vec3(
                        column.get(0).asDouble(),
                        column.get(1).asDouble(),
                        column.get(2).asDouble()))
                .toList();
        return new Affine(vectors.get(0), vectors.get(1), vectors.get(2), vectors.get(3));
    }
}

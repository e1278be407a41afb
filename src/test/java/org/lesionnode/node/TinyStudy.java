package org.lesionnode.node;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.ReaderSeg;
import org.lesionnode.dicom.Relabel;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** A FLAIR and a T1 of a few kilobytes, with one bright cube of 8 voxels of 10 mm: a lesion of 8 ml. */
public record TinyStudy(Path folder, List<Path> flair, List<Path> t1, String uid) {
    public static final String PATIENT_ID_PREFIX = "PATIENT-";
    public static final int SLICES = 16;

    /** Studies with different numbers are of different patients. */
    public static TinyStudy write(Path parent, int number) throws IOException {
        Grid grid = Grid.upright(20, 20, SLICES, 10, Vec3.ZERO);
        Volume image =
                Volume.of(grid, at -> grid.x(at) / 2 == 3 && grid.y(at) / 2 == 3 && grid.z(at) / 2 == 3 ? 100 : 10);
        Path folder = parent.resolve("study-" + number);
        return of(folder, SimulatedStudy.write(image, image, folder, PATIENT_ID_PREFIX + number));
    }

    /** One of a patient's visits, on a date written YYYYMMDD, with up to five lesions and any other attributes. */
    static TinyStudy visit(Path parent, String patientId, String date, int lesions, Map<String, String> header)
            throws IOException {
        Grid grid = Grid.upright(20, 20, SLICES, 10, Vec3.ZERO);
        Volume image = Volume.of(grid, at -> {
            boolean inRow = grid.y(at) / 2 == 3 && grid.z(at) / 2 == 3;
            return inRow && grid.x(at) % 4 < 2 && grid.x(at) / 4 < lesions ? 100 : 10;
        });
        Path folder = Files.createTempDirectory(parent, "visit");
        List<Path> files = SimulatedStudy.write(image, image, folder, patientId + " " + date);
        Map<String, String> all = new HashMap<>(Map.of("PatientID", patientId, "StudyDate", date));
        all.putAll(header);
        Relabel.all(files, all);
        return of(folder, files);
    }

    static TinyStudy visit(Path parent, String patientId, String date, int lesions) throws IOException {
        return visit(parent, patientId, date, lesions, Map.of());
    }

    /** Twenty lesions of one voxel each. */
    static TinyStudy crowded(Path parent) throws IOException {
        Grid grid = Grid.upright(20, 20, SLICES, 10, Vec3.ZERO);
        Volume image = Volume.of(grid, at -> grid.x(at) % 4 == 1 && grid.y(at) % 5 == 2 && grid.z(at) == 7 ? 100 : 10);
        return of(parent.resolve("crowded"), SimulatedStudy.write(image, image, parent.resolve("crowded"), "CROWDED"));
    }

    /** A reader's SEG of the places in {@link #visit}'s row that have these numbers, from 0. */
    Path seg(String reader, int... places) throws IOException {
        return ReaderSeg.write(
                folder,
                reader,
                (grid, at) -> grid.y(at) / 2 == 3
                        && grid.z(at) / 2 == 3
                        && grid.x(at) % 4 < 2
                        && IntStream.of(places).anyMatch(place -> place == grid.x(at) / 4));
    }

    private static TinyStudy of(Path folder, List<Path> files) {
        return new TinyStudy(
                folder,
                files.subList(0, SLICES),
                files.subList(SLICES, files.size()),
                InstanceIdentity.read(files.get(0)).studyInstanceUid());
    }

    public List<Path> files() {
        return Stream.concat(flair.stream(), t1.stream()).toList();
    }

    StudyId id() {
        return StudyId.of(uid);
    }
}

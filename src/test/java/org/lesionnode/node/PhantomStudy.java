package org.lesionnode.node;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.lesionnode.analysis.Phantom;
import org.lesionnode.analysis.Phantom.Spot;
import org.lesionnode.analysis.Visit;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.volume.Grid;

/** Writes a scan of the {@link Phantom} as a study, with the T1 as series 2 and the FLAIR as series 3. */
final class PhantomStudy {
    private PhantomStudy() {}

    /** A patient's visit on the first of January of that year. */
    static TinyStudy write(Path parent, String patientId, int year, Spot... lesions) throws IOException {
        Visit scan = Phantom.scan(seedOf(patientId, year), List.of(lesions));
        Path folder = Files.createTempDirectory(parent, "visit");
        List<Path> files = SimulatedStudy.write(scan.flair(), scan.t1(), folder, patientId, LocalDate.of(year, 1, 1));
        int slices = scan.flair().grid().nz();
        return new TinyStudy(
                folder,
                files.subList(0, slices),
                files.subList(slices, files.size()),
                InstanceIdentity.read(files.get(0)).studyInstanceUid());
    }

    /** Tells in a pipeline's hook whose visit is being analysed, by the head's position. */
    static boolean isOf(Grid flair, String patientId, int year) {
        Grid scanned = Phantom.scan(seedOf(patientId, year), List.of()).flair().grid();
        return scanned.centre().distanceTo(flair.centre()) < 1e-3;
    }

    private static long seedOf(String patientId, int year) {
        return 10_000L * patientId.hashCode() + year;
    }
}

package org.lesionnode.node.review;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.anatomy.ScannedBrain;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.CatalogueCopy;
import org.lesionnode.node.store.VisitTable;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** Writes the corrected visits as site training reads them. A kept visit has no face, name, date or UID in its images. */
public final class TrainingExport {
    public record Exported(int patients, int visits) {}

    private TrainingExport() {}

    /** The node may be running. */
    public static Exported write(Path dataFolder, Path output) throws IOException {
        DataFolder.requireExisting(dataFolder);
        if (!DataFolder.namesIn(output).isEmpty()) {
            throw new UnusableInputException(
                    output + " is not empty: an earlier export's patients would be mixed with these");
        }
        int patients = 0;
        int visits = 0;
        for (List<StudyId> studies : correctedIn(dataFolder)) {
            int written = 0;
            for (StudyId study : studies) {
                Path file = dataFolder.resolve(DataFolder.VISITS).resolve(VisitTable.fileName(study));
                VisitRecord record = Files.exists(file) ? VisitRecord.fromBytes(Files.readAllBytes(file)) : null;
                if (record != null && record.decisions().signed()) {
                    write(
                            record,
                            output.resolve(
                                    String.format(Locale.ROOT, "patient-%04d/visit%d", patients + 1, ++written)));
                }
            }
            patients += Math.min(1, written);
            visits += written;
        }
        return new Exported(patients, visits);
    }

    private static Collection<List<StudyId>> correctedIn(Path dataFolder) throws IOException {
        try (ScratchFolder scratch = new ScratchFolder(Files.createTempDirectory("lesion-node-export"));
                CatalogueCopy catalogue = new CatalogueCopy(dataFolder, scratch.unusedPath())) {
            return catalogue.correctedVisits();
        }
    }

    private static void write(VisitRecord record, Path folder) throws IOException {
        Files.createDirectories(folder);
        ScannedBrain brain = record.brain();
        Nifti.write(brain.flair(), folder.resolve("flair.nii.gz"));
        Nifti.write(
                new Crop(record.grid(), brain.flair().grid()).cut(record.startingMap()),
                folder.resolve("lesions.nii.gz"));
        Volume t1 = brain.t1();
        if (t1 != null) {
            Nifti.write(t1, folder.resolve("t1.nii.gz"));
        }
    }
}

package org.lesionnode.dicom;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Fingerprint;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Lps;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Volume;

/** Stands in for a scanner: writes volumes as a classic MR study, scaled to 12 bits, with negative values as zero. */
public final class SimulatedStudy {
    public static final LocalDate USUAL_DATE = LocalDate.of(2000, 1, 1);

    private static final int BRIGHTEST = 4095;

    private record Sequence(String name, int number, String echo, double tr, double te, double ti, double flip) {}

    private static final Sequence T1 = new Sequence("t1", 2, "GR", 2300, 3, 900, 9);
    private static final Sequence FLAIR = new Sequence("flair", 3, "SE", 5000, 390, 1800, 120);

    private final String patientId;
    private final LocalDate date;
    private final String studyUid;

    private SimulatedStudy(String patientId, LocalDate date, Volume flair) {
        this.date = date;
        this.patientId = patientId;
        this.studyUid = Uids.of("simulated", patientId, digestOf(flair));
    }

    public static List<Path> write(Volume flair, @Nullable Volume t1, Path folder) throws IOException {
        return write(flair, t1, folder, "SIMULATED");
    }

    /**
     * Writes the subfolders {@code flair} and {@code t1}. The study's UID follows from the patient ID and the FLAIR.
     *
     * @return the files, FLAIR first
     */
    public static List<Path> write(Volume flair, @Nullable Volume t1, Path folder, String patientId)
            throws IOException {
        return write(flair, t1, folder, patientId, USUAL_DATE);
    }

    public static List<Path> write(Volume flair, @Nullable Volume t1, Path folder, String patientId, LocalDate date)
            throws IOException {
        SimulatedStudy study = new SimulatedStudy(patientId, date, flair);
        List<Path> files = new ArrayList<>(study.writeSeries(flair, FLAIR, folder));
        if (t1 != null) {
            files.addAll(study.writeSeries(t1, T1, folder));
        }
        return List.copyOf(files);
    }

    private List<Path> writeSeries(Volume volume, Sequence sequence, Path folder) throws IOException {
        Grid grid = volume.grid();
        String seriesUid = Uids.of(studyUid, sequence.name(), digestOf(volume));
        double brightest = IntStream.range(0, grid.voxelCount())
                .mapToDouble(volume::get)
                .max()
                .orElseThrow();
        List<Path> files = new ArrayList<>();
        for (int z = 0; z < grid.nz(); z++) {
            DataSet image = patientAndStudy()
                    .text(Tag.SeriesInstanceUID, seriesUid)
                    .text(Tag.SOPInstanceUID, Uids.of(seriesUid, Integer.toString(z)))
                    .integers(Tag.InstanceNumber, z + 1);
            addSequence(image, sequence);
            addPlane(image, grid, z);
            addPixels(image, volume, z, brightest > 0 ? BRIGHTEST / brightest : 0);
            files.add(DicomFile.write(
                    image, folder.resolve(sequence.name()).resolve(String.format(Locale.ROOT, "%04d.dcm", z + 1))));
        }
        return files;
    }

    private DataSet patientAndStudy() {
        return new DataSet()
                .text(Tag.SOPClassUID, UID.MRImageStorage)
                .text(Tag.PatientName, "Simulated^Patient")
                .text(Tag.PatientID, patientId)
                .text(Tag.PatientBirthDate)
                .text(Tag.PatientSex)
                .text(Tag.StudyInstanceUID, studyUid)
                .text(Tag.StudyID, "1")
                .text(Tag.StudyDate, date.format(DateTimeFormatter.BASIC_ISO_DATE))
                .text(Tag.StudyTime, "120000")
                .text(Tag.StudyDescription, "Simulated brain MRI")
                .text(Tag.AccessionNumber)
                .text(Tag.ReferringPhysicianName)
                .text(Tag.FrameOfReferenceUID, Uids.of(studyUid, "frame of reference"))
                .text(Tag.PositionReferenceIndicator)
                .text(Tag.Manufacturer, "Simulation");
    }

    private static void addSequence(DataSet image, Sequence sequence) {
        image.text(Tag.Modality, "MR")
                .integers(Tag.SeriesNumber, sequence.number())
                .text(Tag.SeriesDescription, "simulated " + sequence.name())
                .text(Tag.BodyPartExamined, "BRAIN")
                .text(Tag.PatientPosition, "HFS")
                .text(Tag.ImageType, "ORIGINAL", "PRIMARY", "OTHER")
                .text(Tag.ScanningSequence, sequence.echo(), "IR")
                .text(Tag.SequenceVariant, "SK")
                .text(Tag.ScanOptions)
                .text(Tag.EchoTrainLength)
                .text(Tag.MRAcquisitionType, "3D")
                .numbers(Tag.RepetitionTime, sequence.tr())
                .numbers(Tag.EchoTime, sequence.te())
                .numbers(Tag.InversionTime, sequence.ti())
                .numbers(Tag.FlipAngle, sequence.flip());
    }

    private static void addPlane(DataSet image, Grid grid, int z) {
        Affine toWorld = grid.toWorld();
        image.numbers(Tag.ImagePositionPatient, Lps.fromWorld(toWorld.apply(0, 0, z)))
                .numbers(
                        Tag.ImageOrientationPatient,
                        Lps.fromWorld(toWorld.xAxis().unit(), toWorld.yAxis().unit()))
                .numbers(Tag.PixelSpacing, grid.spacingMm(1), grid.spacingMm(0))
                .numbers(Tag.SliceThickness, grid.spacingMm(2));
    }

    private static void addPixels(DataSet image, Volume volume, int z, double scale) {
        Grid grid = volume.grid();
        ByteBuffer pixels = ByteBuffer.allocate(2 * grid.stride(2)).order(ByteOrder.LITTLE_ENDIAN);
        for (int index = grid.index(0, 0, z); pixels.hasRemaining(); index++) {
            pixels.putShort((short) Math.round(Math.max(0, volume.get(index)) * scale));
        }
        image.pixels(grid.nx(), grid.ny(), 16, 12, pixels.array())
                .numbers(Tag.WindowCenter, (BRIGHTEST + 1) / 2.0)
                .numbers(Tag.WindowWidth, BRIGHTEST + 1);
    }

    private static String digestOf(Volume volume) {
        Grid grid = volume.grid();
        Affine toWorld = grid.toWorld();
        Fingerprint all = new Fingerprint().add(IntStream.of(grid.nx(), grid.ny(), grid.nz()));
        Stream.of(toWorld.xAxis(), toWorld.yAxis(), toWorld.zAxis(), toWorld.origin())
                .forEach(column -> all.add(column.x()).add(column.y()).add(column.z()));
        return all.add(Arrays.hashCode(volume.values())).hex();
    }
}

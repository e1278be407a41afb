package org.lesionnode.dicom.series;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.file.HeaderText;
import org.lesionnode.dicom.pixel.Encoding;
import org.lesionnode.volume.UnusableInputException;

/** The little that is kept of a file's header, so that a study of many thousand files fits in memory. */
public final class Instance {
    private static final int MAX_FRAMES = 100_000;

    private final Path file;
    private final String classUid;
    private final String uid;
    private final String seriesUid;
    private final String studyUid;
    private final String patientId;
    private final String frameOfReferenceUid;
    private final int number;
    private final int columns;
    private final int rows;
    private final boolean multiFrame;
    private final boolean lossy;
    private final Protocol protocol;
    private final List<Frame> frames;

    private Instance(Path file, Attributes header, String transferSyntaxUid) {
        this.file = file;
        classUid = header.getString(Tag.SOPClassUID, "");
        uid = header.getString(Tag.SOPInstanceUID, "");
        seriesUid = header.getString(Tag.SeriesInstanceUID, "");
        studyUid = header.getString(Tag.StudyInstanceUID, "");
        if (List.of(classUid, uid, seriesUid, studyUid).contains("")) {
            throw new UnusableInputException("it lacks its class, instance, series or study UID");
        }
        patientId = HeaderText.of(header, Tag.PatientID);
        frameOfReferenceUid = header.getString(Tag.FrameOfReferenceUID, "");
        number = numberOf(header);
        columns = header.getInt(Tag.Columns, 0);
        rows = header.getInt(Tag.Rows, 0);
        multiFrame = header.contains(Tag.PerFrameFunctionalGroupsSequence);
        lossy = header.getString(Tag.LossyImageCompression, "").equals("01")
                || Encoding.isAlwaysLossy(transferSyntaxUid);
        protocol = Protocol.of(new FrameAttributes(header, 0));
        // Raw data and spectra have rows and columns too.
        frames = rows > 0 && columns > 0 && header.contains(Tag.BitsAllocated) ? framesOf(header) : List.of();
    }

    public static Instance read(Path file) {
        return DicomFile.readHeader(file, (header, syntax) -> new Instance(file, header, syntax));
    }

    private static int numberOf(Attributes header) {
        String number = header.getString(Tag.InstanceNumber, "").strip();
        return number.matches("\\+?\\d{1,9}") ? Integer.parseInt(number) : -1;
    }

    private static List<Frame> framesOf(Attributes header) {
        int count = header.getInt(Tag.NumberOfFrames, 1);
        if (count < 1 || count > MAX_FRAMES) {
            throw new UnusableInputException("it claims %d frames; 1 to %d are read".formatted(count, MAX_FRAMES));
        }
        // Without per-frame groups, several frames have no places of their own, and one stands for all.
        var perFrame = header.getSequence(Tag.PerFrameFunctionalGroupsSequence);
        if (count > 1 && (perFrame == null || perFrame.size() != count)) {
            return List.of(Frame.WITHOUT_PLANE);
        }
        return IntStream.range(0, count)
                .mapToObj(index -> Frame.of(new FrameAttributes(header, index)))
                .toList();
    }

    public Path file() {
        return file;
    }

    public String classUid() {
        return classUid;
    }

    public String uid() {
        return uid;
    }

    public String seriesUid() {
        return seriesUid;
    }

    public String studyUid() {
        return studyUid;
    }

    public String patientId() {
        return patientId;
    }

    /** Negative when the header gives none. */
    int number() {
        return number;
    }

    /** Whether a reference to it needs a frame number. */
    public boolean isMultiFrame() {
        return multiFrame;
    }

    public boolean isLossy() {
        return lossy;
    }

    String frameOfReferenceUid() {
        return frameOfReferenceUid;
    }

    int columns() {
        return columns;
    }

    int rows() {
        return rows;
    }

    Protocol protocol() {
        return protocol;
    }

    /** One for each frame; none unless every frame has one. */
    @Internal
    public List<Plane> planes() {
        List<Plane> planes = frames.stream()
                .flatMap(frame -> Stream.ofNullable(frame.plane()))
                .toList();
        return planes.size() == frames.size() ? planes : List.of();
    }

    List<Frame> frames() {
        return frames;
    }
}

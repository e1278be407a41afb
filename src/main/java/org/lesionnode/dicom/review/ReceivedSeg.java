package org.lesionnode.dicom.review;

import static org.lesionnode.dicom.file.Sequences.itemsOf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.file.HeaderText;
import org.lesionnode.dicom.result.ResultHeader;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.volume.UnusableInputException;

/** A SEG that may be a reader's correction. Where it is none, {@link UnusableInputException} says why in whole sentences. */
public final class ReceivedSeg {
    private static final String LABEL_MAP_STORAGE = "1.2.840.10008.5.1.4.1.1.66.7";

    /** What programs put in place of a reader, in reading order. "John Doe" is in the examples of dcmqi. */
    private static final Pattern DEFAULT_NAME = Pattern.compile(
            "(?i)reader ?\\d+|john doe|((3d ?)?slicer|3d|mitk|workbench|ohif|viewer|dcmqi|dcmjs|highdicom|lesion-node"
                    + "|unknown|unspecified|anonymous|none|[\\d. ])++");

    /**
     * What a SEG marks as lesion.
     *
     * @param leftOut each segment that marks voxels but is not taken as lesion, with its count of voxels. After the
     *     largest few, a last item says how many more there are
     * @param doubts whole sentences. With any, a reader must choose what becomes of the SEG
     */
    public record Lesions(VoxelSet voxels, List<String> leftOut, List<String> doubts) {}

    private final Path file;
    private final Attributes header;
    private final SegmentList segments;

    public ReceivedSeg(Path file) {
        this.file = file;
        header = DicomFile.readHeader(file, (read, syntax) -> read);
        segments = new SegmentList(header);
    }

    public static boolean isSeg(InstanceIdentity identity) {
        return List.of(UID.SegmentationStorage, LABEL_MAP_STORAGE).contains(identity.sopClassUid());
    }

    /** A viewer may keep our Manufacturer, but what it saves has a new SOP Instance UID, from which our series UID does not follow. */
    public static boolean isAsIssued(InstanceIdentity identity) {
        return identity.ownResult()
                && identity.seriesInstanceUid().equals(ResultHeader.seriesUidOf(identity.sopInstanceUid()));
    }

    /** As the header has it. Empty when it names nobody, or only a program. */
    public String personName() {
        return Stream.of(Tag.ContentCreatorName, Tag.OperatorsName)
                .map(tag -> HeaderText.of(header, tag).replaceFirst("\\\\.*", ""))
                .filter(text -> text.matches(".*\\p{L}.*"))
                .filter(text -> !DEFAULT_NAME.matcher(inReadingOrder(text)).matches())
                .findFirst()
                .orElse("");
    }

    public String reader() {
        return inReadingOrder(personName());
    }

    /** A Person Name with its given names first. */
    public static String inReadingOrder(String name) {
        String[] parts = (name.replaceFirst("^=+", "").replaceFirst("[=\\\\].*", "") + "^^^^").split("\\^", 6);
        return StringUtils.left(
                StringUtils.normalizeSpace(String.join(" ", parts[3], parts[1], parts[2], parts[0], parts[4])), 64);
    }

    /** Unnamed segments are known for lesions by lying on those that were reported. */
    public Lesions lesionsOn(Stack flair, VoxelSet reported) {
        requireOf(flair);
        requireNoCopyOfTheChange();
        SegMarks marks = new SegMarks(file, header, segments, flair);
        SegRemarks remarks = new SegRemarks(marks);
        VoxelSet voxels = marks.lesions();
        List<String> leftOut = remarks.leftOut();
        if (voxels.isEmpty()) {
            throw new UnusableInputException(
                    leftOut.isEmpty()
                            ? "It is empty. To reject every lesion, use the review page."
                            : "It marks something other than MS lesions: " + String.join(", ", leftOut) + ".");
        }
        List<String> doubts = new ArrayList<>(remarks.doubts(HeaderText.of(header, Tag.SeriesDescription), reported));
        if (Ohif.mayHaveDisplaced(header)) {
            doubts.add(
                    "OHIF can displace the lesions that it loads on a FLAIR of this matrix size. Check their outlines.");
        }
        return new Lesions(voxels, leftOut, doubts);
    }

    /** All that one of the node's own SEGs marks. */
    public VoxelSet voxelsOn(Stack flair) {
        return new SegMarks(file, header, segments, flair).lesions();
    }

    private void requireOf(Stack flair) {
        Instance first = flair.instances().get(0);
        if (!HeaderText.of(header, Tag.PatientID).equals(first.patientId())) {
            throw new UnusableInputException("It is of another patient: its Patient ID is not the FLAIR's.");
        }
        Set<String> references = references();
        boolean refers = references.isEmpty()
                ? DicomFile.readHeader(
                        first.file(),
                        (image, syntax) -> image.getString(Tag.FrameOfReferenceUID, "none")
                                .equals(header.getString(Tag.FrameOfReferenceUID)))
                : flair.instances().stream()
                        .anyMatch(image -> references.contains(image.uid()) || references.contains(image.seriesUid()));
        if (!refers) {
            throw new UnusableInputException(
                    "It does not refer to the FLAIR that was analysed. Draw it on that series.");
        }
    }

    private void requireNoCopyOfTheChange() {
        if (segments.entries()
                        .anyMatch(segment -> segment.meaning() == SegmentMeaning.LESION
                                && segment.label().startsWith("Change: "))
                || header.getString(Tag.ContentLabel, "").equals("MS_CHANGE")) {
            throw new UnusableInputException("It is a copy of the change SEG. Edit the series MS lesions instead.");
        }
    }

    /** The UIDs of its source series and images. */
    private Set<String> references() {
        Stream<String> series =
                itemsOf(header, Tag.ReferencedSeriesSequence).map(item -> item.getString(Tag.SeriesInstanceUID, ""));
        Stream<String> images = itemsOf(header, Tag.PerFrameFunctionalGroupsSequence)
                .flatMap(frame -> itemsOf(frame, Tag.DerivationImageSequence))
                .flatMap(derivation -> itemsOf(derivation, Tag.SourceImageSequence))
                .map(item -> item.getString(Tag.ReferencedSOPInstanceUID, ""));
        return Stream.concat(series, images).filter(uid -> !uid.isEmpty()).collect(Collectors.toSet());
    }
}

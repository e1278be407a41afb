package org.lesionnode.dicom.review;

import static org.lesionnode.dicom.file.Sequences.itemsOf;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.volume.UnusableInputException;

/** A SEG that may be a reader's correction. Where it is none, {@link UnusableInputException} says why in whole sentences. */
public final class ReceivedSeg {
    private static final String LABEL_MAP_STORAGE = "1.2.840.10008.5.1.4.1.1.66.7";
    private static final int MOST_LABELS_NAMED = 5;

    /** The labels are those of the segments that mark something else, and are left out. */
    public record Lesions(VoxelSet voxels, List<String> ignoredLabels) {}

    private final Path file;
    private final Attributes header;
    private final List<Attributes> segments;

    public ReceivedSeg(Path file) {
        this.file = file;
        header = DicomFile.readHeader(file, (read, syntax) -> read);
        segments = itemsOf(header, Tag.SegmentSequence).toList();
    }

    public static boolean isSeg(InstanceIdentity identity) {
        return List.of(UID.SegmentationStorage, LABEL_MAP_STORAGE).contains(identity.sopClassUid());
    }

    /** A viewer may keep our Manufacturer, but what it saves has a new SOP Instance UID, from which our series UID does not follow. */
    public static boolean isAsIssued(InstanceIdentity identity) {
        return identity.ownResult()
                && identity.seriesInstanceUid().equals(ResultHeader.seriesUidOf(identity.sopInstanceUid()));
    }

    /** As the header has it. Empty when it names nobody. */
    public String personName() {
        return Stream.of(Tag.ContentCreatorName, Tag.OperatorsName)
                .map(tag -> HeaderText.of(header, tag).replaceFirst("\\\\.*", ""))
                .filter(text -> text.matches(".*\\p{L}.*"))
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
        requireAReader();
        Set<Integer> named = numbersOf(SegmentMeaning.LESION);
        Set<Integer> wanted = new HashSet<>(named);
        wanted.addAll(numbersOf(SegmentMeaning.UNNAMED));
        List<String> others = labelsOf(SegmentMeaning.OTHER);
        if (wanted.isEmpty() && !others.isEmpty()) {
            throw new UnusableInputException(
                    "It marks something other than MS lesions: " + String.join(", ", others) + ".");
        }
        VoxelSet voxels = SegFrames.read(file, header, flair.grid(), wanted).values().stream()
                .reduce(VoxelSet.EMPTY, VoxelSet::or);
        if (voxels.isEmpty()) {
            throw new UnusableInputException("It is empty. To reject every lesion, use the review page.");
        }
        boolean saysLesions =
                !named.isEmpty() || SegmentMeaning.namesLesions(HeaderText.of(header, Tag.SeriesDescription));
        if (!saysLesions && 2 * voxels.without(reported).size() > voxels.size()) {
            throw new UnusableInputException(
                    "Nothing says that it marks lesions, and most of it lies outside the reported ones. Put \"lesion\" in a segment's label.");
        }
        return new Lesions(voxels, others);
    }

    /** All that one of the node's own SEGs marks. */
    public VoxelSet voxelsOn(Stack flair) {
        return SegFrames.read(file, header, flair.grid(), numbersOf(SegmentMeaning.LESION)).values().stream()
                .reduce(VoxelSet.EMPTY, VoxelSet::or);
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

    private void requireAReader() {
        if (labelsOf(SegmentMeaning.LESION).stream().anyMatch(label -> label.startsWith("Change: "))
                || header.getString(Tag.ContentLabel, "").equals("MS_CHANGE")) {
            throw new UnusableInputException("It is a copy of the change SEG. Edit the series MS lesions instead.");
        }
        boolean automatic = !segments.isEmpty()
                && segments.stream()
                        .filter(segment -> SegmentMeaning.of(segment) != SegmentMeaning.BACKGROUND)
                        .allMatch(segment ->
                                segment.getString(Tag.SegmentAlgorithmType, "").equals("AUTOMATIC")
                                        && !HeaderText.of(segment, Tag.SegmentAlgorithmName)
                                                .equals(Provenance.ALGORITHM_NAME));
        if (automatic && reader().isEmpty()) {
            throw new UnusableInputException("It is another program's automatic result, and names no reader.");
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

    private Set<Integer> numbersOf(SegmentMeaning meaning) {
        return with(meaning)
                .map(segment -> segment.getInt(Tag.SegmentNumber, 0))
                .collect(Collectors.toSet());
    }

    private List<String> labelsOf(SegmentMeaning meaning) {
        return with(meaning)
                .map(segment -> StringUtils.left(HeaderText.of(segment, Tag.SegmentLabel), 64))
                .limit(MOST_LABELS_NAMED)
                .toList();
    }

    private Stream<Attributes> with(SegmentMeaning meaning) {
        return segments.stream().filter(segment -> SegmentMeaning.of(segment) == meaning);
    }
}

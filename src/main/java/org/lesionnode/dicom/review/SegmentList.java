package org.lesionnode.dicom.review;

import static org.lesionnode.dicom.file.Sequences.itemsOf;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.file.HeaderText;
import org.lesionnode.lesion.Provenance;

/** What a SEG says about its segments, and to which of them each frame belongs. */
final class SegmentList {
    private static final int NO_NUMBER = -1;
    private static final int LONGEST_TEXT = 64;

    /** @param otherProgram the algorithm that drew it automatically, unless that is the node or there is none */
    record Entry(
            String label, SegmentMeaning meaning, @Nullable String otherProgram) {}

    private final Attributes header;
    private final boolean byOhif;
    private final Map<Integer, Entry> entries;

    SegmentList(Attributes header) {
        this.header = header;
        byOhif = Ohif.wrote(header);
        entries = itemsOf(header, Tag.SegmentSequence)
                .collect(Collectors.toMap(SegmentList::numberOf, SegmentList::entryOf, SegmentList::sharingANumber));
    }

    Stream<Entry> entries() {
        return entries.values().stream();
    }

    /** A number that is not listed has an entry too, so that its voxels are kept. */
    Entry get(int number) {
        Entry listed = entries.get(number);
        return listed != null
                ? listed
                : new Entry(
                        number == NO_NUMBER ? "frames without a segment" : "segment " + number,
                        SegmentMeaning.UNMATCHED,
                        null);
    }

    /** Not for a label map, whose pixels are the numbers. */
    int numberOfFrame(int index) {
        Attributes frame = header.getNestedDataset(Tag.PerFrameFunctionalGroupsSequence, index);
        OptionalInt renumbered = byOhif && frame != null ? Ohif.listedSegmentOf(frame) : OptionalInt.empty();
        return renumbered.orElseGet(() -> Stream.of(frame, header.getNestedDataset(Tag.SharedFunctionalGroupsSequence))
                .filter(Objects::nonNull)
                .flatMap(groups -> itemsOf(groups, Tag.SegmentIdentificationSequence))
                .map(item -> item.getInt(Tag.ReferencedSegmentNumber, NO_NUMBER))
                .findFirst()
                .orElseGet(() ->
                        entries.size() == 1 ? List.copyOf(entries.keySet()).get(0) : NO_NUMBER));
    }

    private static int numberOf(Attributes segment) {
        return segment.getInt(Tag.SegmentNumber, 0);
    }

    private static Entry entryOf(Attributes segment) {
        String label = textOf(segment, Tag.SegmentLabel, "segment " + numberOf(segment));
        String algorithm = textOf(segment, Tag.SegmentAlgorithmName, "an unnamed algorithm");
        boolean foreign = segment.getString(Tag.SegmentAlgorithmType, "").equalsIgnoreCase("AUTOMATIC")
                && !algorithm.equals(Provenance.ALGORITHM_NAME);
        return new Entry(label, SegmentMeaning.of(segment), foreign ? algorithm : null);
    }

    private static Entry sharingANumber(Entry first, Entry second) {
        return new Entry(
                StringUtils.abbreviate(first.label() + " or " + second.label(), 3 * LONGEST_TEXT),
                SegmentMeaning.UNMATCHED,
                first.otherProgram() != null ? first.otherProgram() : second.otherProgram());
    }

    private static String textOf(Attributes segment, int tag, String otherwise) {
        String text = StringUtils.normalizeSpace(HeaderText.of(segment, tag));
        return text.isEmpty() ? otherwise : StringUtils.abbreviate(text, LONGEST_TEXT);
    }
}

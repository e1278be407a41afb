package org.lesionnode.dicom.series;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;

/** One frame's view of a header: classic images hold at the top what enhanced ones hold in functional groups. */
record FrameAttributes(Attributes top, int index) {
    /** The frame's own item of a functional group, else the shared one, else the top level. */
    Attributes in(int functionalGroup) {
        return Stream.of(
                        top.getNestedDataset(Tag.PerFrameFunctionalGroupsSequence, index),
                        top.getNestedDataset(Tag.SharedFunctionalGroupsSequence))
                .filter(Objects::nonNull)
                .map(groups -> groups.getNestedDataset(functionalGroup))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(top);
    }

    /** All values of an attribute, joined by backslashes; empty when there is none. */
    String text(int functionalGroup, int tag) {
        // Legacy Converted Enhanced MR keeps the classic attributes in the two "unassigned" groups.
        for (int group : List.of(
                functionalGroup,
                Tag.UnassignedPerFrameConvertedAttributesSequence,
                Tag.UnassignedSharedConvertedAttributesSequence)) {
            if (in(group).containsValue(tag)) {
                return joined(in(group), tag);
            }
        }
        return joined(top, tag);
    }

    String text(int tag) {
        return text(Tag.UnassignedPerFrameConvertedAttributesSequence, tag);
    }

    String echoTime() {
        String effective = text(Tag.MREchoSequence, Tag.EffectiveEchoTime);
        return effective.isEmpty() ? text(Tag.EchoTime) : effective;
    }

    boolean isMagnitude() {
        String component = text(Tag.MRImageFrameTypeSequence, Tag.ComplexImageComponent);
        return Stream.of((component.isEmpty() ? text(Tag.ImageType) : component)
                        .toUpperCase(Locale.ROOT)
                        .split("\\\\", -1))
                .noneMatch(List.of("P", "PHASE", "PHASE MAP", "R", "REAL", "I", "IMAGINARY")::contains);
    }

    private static String joined(Attributes item, int tag) {
        String[] values = item.getStrings(tag);
        return values == null
                ? ""
                : String.join(
                                "\\",
                                Stream.of(values)
                                        .map(value -> Objects.toString(value, ""))
                                        .toList())
                        .strip();
    }
}

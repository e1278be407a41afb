package org.lesionnode.dicom.series;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.dicom.file.HeaderText;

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
                return HeaderText.of(in(group), tag);
            }
        }
        return HeaderText.of(top, tag);
    }

    String text(int tag) {
        return text(Tag.UnassignedPerFrameConvertedAttributesSequence, tag);
    }

    String echoTime() {
        String effective = text(Tag.MREchoSequence, Tag.EffectiveEchoTime);
        return effective.isEmpty() ? text(Tag.EchoTime) : effective;
    }

    /** What may tell apart several images at one position: a second inversion, a Dixon image or a repeat. */
    List<String> variants() {
        return List.of(
                text(Tag.MRModifierSequence, Tag.InversionTimes) + text(Tag.InversionTime),
                text(Tag.MRImageFrameTypeSequence, Tag.FrameType) + text(Tag.ImageType),
                text(Tag.FrameContentSequence, Tag.TemporalPositionIndex) + text(Tag.TemporalPositionIdentifier),
                text(Tag.AcquisitionNumber));
    }
}

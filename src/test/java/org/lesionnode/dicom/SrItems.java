package org.lesionnode.dicom;

import java.util.List;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;

/** Finds content items in an SR, at any depth. */
final class SrItems {
    private SrItems() {}

    static Stream<Attributes> items(Attributes parent) {
        return Stream.ofNullable(parent.getSequence(Tag.ContentSequence))
                .flatMap(List::stream)
                .flatMap(item -> Stream.concat(Stream.of(item), items(item)));
    }

    static Stream<Attributes> named(Attributes parent, String meaning) {
        return items(parent)
                .filter(item -> item.getNestedDataset(Tag.ConceptNameCodeSequence)
                        .getString(Tag.CodeMeaning)
                        .equals(meaning));
    }

    static List<String> texts(Attributes parent) {
        return items(parent)
                .filter(item -> item.contains(Tag.TextValue))
                .map(item -> item.getString(Tag.TextValue))
                .toList();
    }

    static Attributes group(Attributes report, String trackingIdentifier) {
        return named(report, "Measurement Group")
                .filter(group -> texts(group).get(0).equals(trackingIdentifier))
                .findFirst()
                .orElseThrow();
    }

    static List<String> codes(Attributes parent, String meaning) {
        return named(parent, meaning)
                .filter(item -> item.contains(Tag.ConceptCodeSequence))
                .map(item -> item.getNestedDataset(Tag.ConceptCodeSequence).getString(Tag.CodeMeaning))
                .toList();
    }

    static List<String> trackingUids(Attributes parent) {
        return named(parent, "Tracking Unique Identifier")
                .map(item -> item.getString(Tag.UID))
                .toList();
    }
}

package org.lesionnode.dicom.file;

import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.Sequence;
import org.aoju.bus.image.galaxy.data.VR;
import org.apache.commons.lang3.StringUtils;

/** Finds an object a Specific Character Set for a reader's name. */
final class CharacterSets {
    private static final String UTF_8 = "ISO_IR 192";

    /** Those without code extensions, in which the toolkit's encoding can be trusted. */
    private static final String PLAIN = "ISO_IR (100|101|109|110|126|127|138|144|148|192)|GB18030";

    private CharacterSets() {}

    static void widen(Attributes object, String text) {
        if (!StringUtils.isAsciiPrintable(text) && !holds(object, text)) {
            decode(object);
            object.setString(Tag.SpecificCharacterSet, VR.CS, UTF_8);
        }
    }

    private static boolean holds(Attributes object, String text) {
        var declared = object.getSpecificCharacterSet();
        return HeaderText.of(object, Tag.SpecificCharacterSet).matches(PLAIN)
                && declared.decode(declared.encode(text, "")).equals(text);
    }

    /** Copied values are still the source's bytes, which mean something else in UTF-8. */
    private static void decode(Attributes item) {
        for (int tag : item.tags()) {
            if (item.getValue(tag) instanceof Sequence items) {
                items.forEach(CharacterSets::decode);
            } else if (item.getValue(tag) instanceof byte[] && item.getVR(tag).useSpecificCharacterSet()) {
                item.setString(tag, item.getVR(tag), HeaderText.of(item, tag).split("\\\\", -1));
            }
        }
    }
}

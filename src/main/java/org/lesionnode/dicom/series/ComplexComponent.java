package org.lesionnode.dicom.series;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.dicom.file.HeaderText;

/** Which part of the complex signal a frame shows. GE says so in a private tag alone, and others do at times. */
enum ComplexComponent {
    MAGNITUDE,
    PHASE,
    REAL,
    IMAGINARY;

    private static final int GE = 0x0043102F;
    private static final int PHILIPS = 0x20051011;
    private static final int SIEMENS = 0x00511016;

    static ComplexComponent of(FrameAttributes frame) {
        String standard = frame.text(Tag.MRImageFrameTypeSequence, Tag.ComplexImageComponent);
        ComplexComponent named = named(standard.isEmpty() ? frame.text(Tag.ImageType) : standard);
        return named != MAGNITUDE || !standard.isEmpty() ? named : ofVendor(frame.top());
    }

    private static ComplexComponent ofVendor(Attributes header) {
        String vendor = HeaderText.of(header, Tag.Manufacturer).toUpperCase(Locale.ROOT);
        if (vendor.startsWith("GE") && header.getValue(GE) instanceof byte[] number && number.length == 2) {
            // One of the two bytes is zero, in either byte order.
            return switch (number[0] | number[1]) {
                case 1 -> PHASE;
                case 2 -> REAL;
                case 3 -> IMAGINARY;
                default -> MAGNITUDE;
            };
        }
        int tag = vendor.startsWith("PHILIPS") ? PHILIPS : vendor.startsWith("SIEMENS") ? SIEMENS : 0;
        return header.getValue(tag) instanceof byte[] text
                ? named(new String(text, StandardCharsets.ISO_8859_1).trim().replaceAll("[ /]", "\\\\"))
                : MAGNITUDE;
    }

    private static ComplexComponent named(String values) {
        List<String> terms = List.of(values.toUpperCase(Locale.ROOT).split("\\\\", -1));
        return Stream.of(PHASE, REAL, IMAGINARY)
                .filter(component -> terms.contains(component.name())
                        || terms.contains(component.name().substring(0, 1))
                        || terms.contains(component.name() + " MAP"))
                .findFirst()
                .orElse(MAGNITUDE);
    }
}

package org.lesionnode.dicom;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.ElementDictionary;
import org.aoju.bus.image.galaxy.io.ImageInputStream;
import org.aoju.bus.image.galaxy.io.ImageOutputStream;

/** Gives simulated files the headers that a test needs. */
public final class Relabel {
    private Relabel() {}

    /** Sets attributes, named by their keywords, in place. */
    public static void all(List<Path> files, Map<String, String> values) throws IOException {
        for (Path file : files) {
            Attributes dataSet;
            try (ImageInputStream in = new ImageInputStream(file.toFile())) {
                dataSet = in.readDataset(-1, -1);
            }
            dataSet.setSpecificCharacterSet("ISO_IR 192");
            values.forEach((keyword, value) -> {
                int tag = ElementDictionary.tagForKeyword(keyword, null);
                dataSet.setString(tag, ElementDictionary.vrOf(tag, null), value);
            });
            try (ImageOutputStream out = new ImageOutputStream(file.toFile())) {
                out.writeDataset(dataSet.createFileMetaInformation(UID.ExplicitVRLittleEndian), dataSet);
            }
        }
    }
}

package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.Needs;

/** Reads an Encapsulated PDF with Poppler, which leaves out what lies off the page. */
public final class Pages {
    private Pages() {}

    /** Without any white space, since lines break anywhere. Fails unless there is one page. */
    static String textOf(Path encapsulated) throws IOException {
        List<String> pages = of(encapsulated);
        assertThat(pages).hasSize(1);
        return pages.get(0);
    }

    public static List<String> of(Path encapsulated) throws IOException {
        Attributes object = Scan.read(encapsulated);
        Path pdf = Files.write(
                encapsulated.resolveSibling("unwrapped.pdf"),
                Arrays.copyOf(object.getBytes(Tag.EncapsulatedDocument), object.getInt(0x00420015, 0)));
        String text = Peers.run(Needs.program("pdftotext"), "-raw", "-enc", "UTF-8", pdf, "-");
        assertThat(text).doesNotContain("Syntax");
        return List.of(squeezed(text.strip().split("\f", -1)));
    }

    public static String[] squeezed(String... texts) {
        return Arrays.stream(texts)
                .map(text -> text.replaceAll("[\\s\\p{Cf}]", ""))
                .toArray(String[]::new);
    }
}

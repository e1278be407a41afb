package org.lesionnode;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lesionnode.dicom.Peers;

/**
 * What {@code read_outputs.py} has found in a folder of one result's outputs.
 *
 * @param facts what each output says, such as "lesion 2 volume" in mm³
 * @param disagreements each names an output and a fact that it gives otherwise than result.json, or leaves out
 */
public record OutputReading(
        Map<String, Map<String, Object>> facts, List<String> disagreements, List<String> schemaErrors) {
    private static final List<String> IODS =
            List.of("Segmentation", "ComprehensiveSR", "EncapsulatedPDF", "SCImage", "MRImage");

    /** One process reads them all, since Python takes seconds to load highdicom. */
    public static void readAll(List<Path> folders) throws IOException {
        Needs.program("pdftotext");
        Python.run("read_outputs.py", List.of("highdicom", "jsonschema", "nibabel", "scipy"), folders.toArray());
    }

    /** Of a folder that {@link #readAll} has read. */
    public static OutputReading of(Path folder) throws IOException {
        return new ObjectMapper().readValue(folder.resolve("reading.json").toFile(), OutputReading.class);
    }

    public Map<String, Object> result() {
        return facts.get("result.json");
    }

    /** dciodvfy must recognise every DICOM file of a folder, and report no error. */
    public static void assertValidDicom(Path folder) throws IOException {
        String program = Needs.program("dciodvfy");
        try (Stream<Path> files = Files.list(folder)) {
            List<Path> objects =
                    files.filter(file -> file.toString().endsWith(".dcm")).toList();
            assertThat(objects)
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(Peers.run(program, file).lines())
                            .as(file.toString())
                            .containsAnyElementsOf(IODS)
                            .noneMatch(line -> line.contains("Error")));
        }
    }
}

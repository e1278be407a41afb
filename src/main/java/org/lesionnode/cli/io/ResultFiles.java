package org.lesionnode.cli.io;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.Results;

/** A folder with what a node would send to the PACS, and the report as a plain PDF. */
public final class ResultFiles {
    private ResultFiles() {}

    public static void write(Results results, Path folder) throws IOException {
        results.write(EnumSet.allOf(ResultKind.class), folder);
        results.writePdf(folder);
    }

    /** An earlier run's would pass for this one's. Other files stay. */
    public static void removeFrom(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return;
        }
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "{*.dcm,report.pdf}")) {
            for (Path file : files) {
                String name = file.getFileName().toString();
                if (name.endsWith(".pdf") || ResultKind.ofFileName(name).isPresent()) {
                    Files.delete(file);
                }
            }
        }
    }
}

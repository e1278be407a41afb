package org.lesionnode.node;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.io.file.PathUtils;
import org.lesionnode.dicom.Examination;
import org.lesionnode.node.files.DataFolder;

/** A data folder, routes and configuration that an earlier release left; see src/test/released. */
record StoredSite(Map<String, TinyStudy> studies) {
    static StoredSite unpack(String archive, Path folder, Path data) throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(Path.of("src/test/released", archive))) {
            PathUtils.copyDirectory(zip.getPath("/"), folder);
        }
        Files.move(folder.resolve("data"), data);
        Map<String, TinyStudy> studies = new HashMap<>();
        for (String id : DataFolder.namesIn(data.resolve("studies"))) {
            Path images = folder.resolve(id);
            PathUtils.copyDirectory(data.resolve("studies/" + id + "/images"), images);
            List<Path> files =
                    DataFolder.namesIn(images).stream().map(images::resolve).toList();
            Examination header = Examination.read(files.get(0));
            studies.put(
                    header.patient().id() + header.date().substring(0, 4),
                    new TinyStudy(images, files, List.of(), header.studyUid()));
        }
        return new StoredSite(studies);
    }

    TinyStudy study(String patientId, int year) {
        return Objects.requireNonNull(studies.get(patientId + year), patientId);
    }
}

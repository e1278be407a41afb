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
import org.lesionnode.cli.config.Configuration;
import org.lesionnode.cli.config.NodeConfiguration;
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

    /** The settings of a site's configuration, with its routes in place of the shipped ones. */
    static NodeSettings settings(Configuration keys, Path routes) {
        NodeSettings read = new NodeConfiguration(keys).node();
        return new NodeSettings(
                read.listening(),
                read.studies(),
                read.storage(),
                read.delivery(),
                read.broker(),
                read.web(),
                read.followUp(),
                routes);
    }

    TinyStudy study(String patientId, int year) {
        return Objects.requireNonNull(studies.get(patientId + year), patientId);
    }
}

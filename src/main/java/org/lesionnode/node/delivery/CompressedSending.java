package org.lesionnode.node.delivery;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.net.Archive;
import org.lesionnode.dicom.net.SendException;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.dicom.result.JpegCopy;
import org.lesionnode.node.files.ScratchFolder;

/** Sends an overlay series as JPEG, if the destination accepts that. */
final class CompressedSending {
    private CompressedSending() {}

    /** Returns false when the files are still to be sent as they are. */
    static boolean stored(List<Path> files, Archive archive, ScratchFolder scratch) throws IOException {
        boolean overlay = !files.isEmpty()
                && ResultKind.ofFileName(files.get(0).getFileName().toString()).equals(Optional.of(ResultKind.OVERLAY));
        if (!overlay
                || (archive instanceof StoreClient client
                        && !client.accepts(JpegCopy.SOP_CLASS, JpegCopy.TRANSFER_SYNTAX))) {
            return false;
        }
        try (ScratchFolder folder = scratch.subfolder()) {
            List<Path> copies = new ArrayList<>();
            for (Path file : files) {
                copies.add(JpegCopy.write(file, folder.unusedPath()));
            }
            archive.store(copies);
            return true;
        } catch (SendException failure) {
            // DICOMweb has no negotiation.
            if (failure.refusesEncoding() && failure.confirmed() == 0) {
                return false;
            }
            throw failure;
        }
    }
}

package org.lesionnode.dicom;

import java.nio.file.Path;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.result.ResultHeader;
import org.lesionnode.volume.UnusableInputException;

/**
 * What intake needs to know of a file. The UIDs are the sender's strings: never make a path of them.
 *
 * @param ownResult whether this product wrote it, so that it must not start an analysis
 */
public record InstanceIdentity(
        String sopClassUid,
        String sopInstanceUid,
        String studyInstanceUid,
        String seriesInstanceUid,
        String transferSyntaxUid,
        boolean ownResult) {
    private static final int LONGEST_UID = 64;

    /**
     * Walks the whole file in little memory, without decoding its pixels.
     *
     * @throws UnusableInputException when it is cut short, damaged, above a limit, or lacks one of the UIDs
     */
    public static InstanceIdentity read(Path file) {
        return DicomFile.skim(
                file,
                (header, syntax) -> new InstanceIdentity(
                        uid(header, Tag.SOPClassUID, "SOP Class"),
                        uid(header, Tag.SOPInstanceUID, "SOP Instance"),
                        uid(header, Tag.StudyInstanceUID, "Study Instance"),
                        uid(header, Tag.SeriesInstanceUID, "Series Instance"),
                        syntax,
                        ResultHeader.isOurs(header)));
    }

    private static String uid(Attributes header, int tag, String name) {
        String uid = header.getString(tag, "");
        if (uid.isEmpty() || uid.length() > LONGEST_UID) {
            throw new UnusableInputException("its " + name + " UID is missing or longer than 64 characters");
        }
        return uid;
    }
}

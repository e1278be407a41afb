package org.lesionnode.dicom.result;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.result.Result;
import org.lesionnode.result.Signature;

/** The UID, the description and the common modules of each series of one result. */
@Internal
public record SeriesHeaders(Sources sources, Result result) {
    private static final int LONGEST_DESCRIPTION = 64;

    /** Few UUIDs begin with more than 339 in decimal. */
    private static final int LAST_ORDERED_VERSION = 239;

    /** That of the series' first instance. Whatever differs in a result changes it. */
    String uidOf(String kind) {
        return Uids.of(kind, result.id());
    }

    /**
     * OHIF ignores the Series Time of SEGs and PDFs, and lists those of one day by their Series Instance UIDs, the highest first.
     * This is therefore the first UID of the kind whose series UID begins with a number that rises with the version.
     */
    String orderedUidOf(String kind) {
        String start = "2.25." + (100 + Math.min(result.version().number(), LAST_ORDERED_VERSION));
        return IntStream.iterate(0, attempt -> attempt + 1)
                .mapToObj(attempt -> uidOf(kind + attempt))
                .filter(uid -> ResultHeader.seriesUidOf(uid).startsWith(start))
                .findFirst()
                .orElseThrow();
    }

    DataSet of(String classUid, String uid, int seriesNumber, String subject) {
        return of(classUid, uid, seriesNumber, subject, "with warnings");
    }

    DataSet of(String classUid, String uid, int seriesNumber, String subject, String doubt) {
        DataSet header = ResultHeader.joining(sources.firstOfFlair().file(), classUid, uid)
                .integers(Tag.SeriesNumber, seriesNumber)
                .text(Tag.SeriesDescription, description(subject, doubt));
        Instant issued = result.version().issued();
        return issued == null
                ? header
                : ResultHeader.issuedAt(issued, header, sources.firstOfFlair().file());
    }

    /** For an object that names the reader. */
    DataSet signed(DataSet header) {
        return signature()
                .map(signed -> header.ableToHold(signed.reader() + signed.personName()))
                .orElse(header);
    }

    Optional<Signature> signature() {
        return Optional.ofNullable(result.signature());
    }

    /** Names the report of the same SOP class that this one replaces (PS3.3 C.17.2 and C.24.2). */
    DataSet succeeding(String classUid, DataSet report) {
        List<DataSet> replaced = Stream.ofNullable(result.version().replaces())
                .flatMap(earlier -> earlier.documents().stream())
                .filter(document -> document.sopClassUid().equals(classUid))
                .map(document -> References.inStudy(result.inputs().studyUid(), List.of(document)))
                .toList();
        return replaced.isEmpty() ? report : report.items(Tag.PredecessorDocumentsSequence, replaced);
    }

    /** The version leads, because a series list cuts a description short. The notice and the warning are never cut. */
    private String description(String subject, String doubt) {
        String title =
                (result.version().issued() == null ? "" : "v" + result.version().number() + " ") + subject;
        String whole = title + notice(doubt);
        String notice = notice("warnings");
        return whole.length() <= LONGEST_DESCRIPTION
                ? whole
                : StringUtils.left(title, LONGEST_DESCRIPTION - notice.length()) + notice;
    }

    private String notice(String doubt) {
        return " (research use only" + (result.hasWarnings() ? ", " + doubt : "") + ")";
    }
}

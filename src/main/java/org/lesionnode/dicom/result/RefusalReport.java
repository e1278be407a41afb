package org.lesionnode.dicom.result;

import static org.lesionnode.dicom.result.Relation.CONTAINS;

import java.time.Instant;
import java.util.List;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Provenance;

/** Says why a study was not analysed. It holds no number, so that nothing can read it as "no lesions". */
public final class RefusalReport {
    private RefusalReport() {}

    public static DataSet of(Instance source, String reason) {
        return of(source, reason, "");
    }

    /** As a node issues it. The salt is as a result's. */
    @Internal
    public static DataSet of(Instance source, String reason, Instant issued, String salt) {
        return ResultHeader.issuedAt(issued, of(source, reason, salt), source.file());
    }

    private static DataSet of(Instance source, String reason, String salt) {
        String uid =
                Uids.of("refusal", ResultHeader.fingerprintOf(source), reason, Provenance.ALGORITHM_VERSION + salt);
        List<DataSet> body = List.of(
                CONTAINS.text(
                        Code.SUMMARY,
                        "This study could not be analysed for MS lesions. That does not mean that it shows none."),
                CONTAINS.text(Code.REFUSAL_REASON, reason.isBlank() ? "Unknown" : reason),
                CONTAINS.text(Code.NOTICE, Findings.DISCLAIMER));
        return SrDocument.of(
                        ResultHeader.joining(source.file(), UID.ComprehensiveSRStorage, uid), Code.IMAGING_REPORT, body)
                .integers(Tag.SeriesNumber, SeriesNumbers.REFUSAL)
                .text(Tag.SeriesDescription, "MS lesions: NOT ANALYSED (research use only)");
    }
}

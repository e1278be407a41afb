package org.lesionnode.dicom.result;

import org.lesionnode.Fingerprint;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.report.content.Content;

/**
 * The UIDs of a visit's results. They follow from the inputs listed here and from nothing else, so the same work gives
 * the same objects, and other voxels or another release never reuse a UID.
 */
final class ResultUids {
    private final String fingerprint;

    ResultUids(Sources sources, Findings findings) {
        Provenance provenance = findings.provenance();
        Provenance.Review review = provenance.review();
        Instance source = sources.firstOfFlair();
        fingerprint = (review == null
                        ? new Fingerprint()
                        : new Fingerprint().add(review.id()).add(review.reader()))
                .add(Provenance.ALGORITHM_NAME)
                .add(Provenance.ALGORITHM_VERSION)
                .add(provenance.modelName())
                .add(provenance.modelVersion())
                .add(provenance.fingerprint())
                .add(provenance.sequences())
                .add(ResultHeader.fingerprintOf(source))
                .add(sources.fingerprint())
                .add(findings.lesions().stream().map(ResultUids::fingerprintOf).toList())
                .hex();
    }

    /** With empty frames, it also names the visit in its lesions' tracking UIDs. */
    String ofSeg(boolean keepEmptyFrames) {
        return Uids.of(keepEmptyFrames ? "SEG" : "SEG without empty frames", fingerprint);
    }

    /** For an object that also shows the warnings and the prior, and so changes with them. */
    static String of(String kind, Sources sources, Content content) {
        return Uids.of(kind, new ResultUids(sources, content.findings()).fingerprint, content.fingerprint());
    }

    private static String fingerprintOf(Lesion lesion) {
        Cortical cortical = lesion.cortical();
        return new Fingerprint()
                .add(lesion.number())
                .add(lesion.location().label())
                .add(lesion.locationUncertain())
                .add(lesion.side().name())
                .add(cortical == null ? "" : cortical.name())
                .add(lesion.blob().voxels())
                .hex();
    }
}

package org.lesionnode.dicom.result;

import org.lesionnode.dicom.file.Uids;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.report.content.Content;

/** How the SEG and the SR name what made them. */
record Algorithm(Provenance provenance) {
    String name() {
        return Provenance.ALGORITHM_NAME;
    }

    String version() {
        return "%s, model %s %s"
                .formatted(Provenance.ALGORITHM_VERSION, provenance.modelName(), provenance.modelVersion());
    }

    String parameters() {
        return "sequences %s; fingerprint %s"
                .formatted(String.join(", ", provenance.sequences()), provenance.fingerprint());
    }

    /** Names the visit in its lesions' tracking UIDs. */
    String visitKey(Sources sources) {
        return uidOf("SEG", sources);
    }

    /** The UID of an object that also shows the warnings and the prior, and so changes with them. */
    static String uidOf(String kind, Sources sources, Content content) {
        return Uids.of(new Algorithm(content.findings().provenance()).uidOf(kind, sources), content.fingerprint());
    }

    /** The UID of the object of this kind that this algorithm makes from these sources. */
    String uidOf(String kind, Sources sources) {
        return Uids.of(kind, sources.fingerprint(), name(), version(), parameters());
    }
}

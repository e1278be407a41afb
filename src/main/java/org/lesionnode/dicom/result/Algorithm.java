package org.lesionnode.dicom.result;

import java.util.Optional;
import org.lesionnode.lesion.Provenance;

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

    /** As a Person Name, of which all is the family name. */
    Optional<String> reader() {
        return Optional.ofNullable(provenance.review())
                .map(review -> review.reader().replaceAll("[=^]", " "));
    }
}

package org.lesionnode.dicom.result;

import org.lesionnode.result.Inputs;

/** How the SEG and the SR name what made them. */
record Algorithm(Inputs inputs) {
    String name() {
        return inputs.algorithm().name();
    }

    String version() {
        return "%s, model %s"
                .formatted(inputs.algorithm().version(), inputs.model().title());
    }

    String parameters() {
        return "sequences %s; fingerprint %s"
                .formatted(
                        String.join(", ", inputs.model().sequences()),
                        inputs.model().fingerprint());
    }
}

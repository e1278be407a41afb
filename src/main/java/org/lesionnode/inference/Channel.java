package org.lesionnode.inference;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.lesionnode.Internal;

/** What a network can be shown: the patient's images, and the atlas's priors fitted to them. */
public enum Channel {
    FLAIR,
    T1,
    BRAIN_PRIOR,
    WHITE_PRIOR,
    GREY_PRIOR,
    T2,
    BRIGHT_PRIOR,
    /** For a pack that finds change: the other visit's FLAIR, aligned and matched. */
    @Internal
    OTHER_FLAIR,
    /** For a pack that finds change: one plus four times the FLAIR's excess over the other visit's. */
    @Internal
    DIFFERENCE;

    /** Its name in a manifest. */
    @JsonValue
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Priors are probabilities already; only images are normalised. */
    public boolean isImage() {
        return this == FLAIR || this == T1 || this == T2;
    }
}

package org.lesionnode.inference;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.lesionnode.Internal;

/** What a pack is measured to miss, in whole sentences for the report. Each is empty where nothing was measured. */
@Internal
public record Misses(
        @JsonProperty(required = true) String thinSlices,
        @JsonProperty(required = true) String thickSlices,
        @JsonProperty(required = true) String changes) {}

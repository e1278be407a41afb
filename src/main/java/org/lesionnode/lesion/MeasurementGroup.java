package org.lesionnode.lesion;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;

/**
 * The measurements of one thing, as in a group of an SR (PS3.16 TID 1501).
 *
 * @param label the group's tracking identifier
 */
@Internal
public record MeasurementGroup(
        String label, Topic topic, Concept site, @Nullable Concept siteModifier, List<Measurement> measurements) {
    /** Reports and tables have a layout for all but the last topic, and list the other measurements as they come. */
    public enum Topic {
        LESIONS,
        CHANGE,
        QUALITY,
        OTHER
    }

    public boolean isOfLesions() {
        return topic == Topic.LESIONS || topic == Topic.CHANGE;
    }

    public MeasurementGroup {
        measurements = List.copyOf(measurements);
    }
}

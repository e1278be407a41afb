package org.lesionnode.node;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.net.QueryClient;

/**
 * How a study's prior is found.
 *
 * @param retention how long a visit is kept after its analysis
 * @param longestWait for a prior that is on its way; then the study is reported without it
 * @param archive absent when the node relies on the visits that it has kept
 * @param issuer of the patient IDs whose header names none; empty if that is unknown
 */
public record FollowUpSettings(
        boolean enabled,
        Duration retention,
        Duration longestWait,
        @Nullable Source archive,
        String issuer) {
    @Deprecated
    public FollowUpSettings(boolean enabled, Duration retention, Duration longestWait, @Nullable Source archive) {
        this(enabled, retention, longestWait, archive, "");
    }

    public static final FollowUpSettings OFF =
            new FollowUpSettings(false, Duration.ofDays(1095), Duration.ZERO, null, "");

    /** The PACS that is asked for priors. */
    public record Source(QueryClient client, QueryClient.Retrieval retrieval) {
        @Override
        public String toString() {
            return client.line().address() + " by C-" + retrieval;
        }
    }
}

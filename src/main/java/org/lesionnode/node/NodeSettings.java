package org.lesionnode.node;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.net.Listening;
import org.lesionnode.dicom.selection.StudyRules;
import org.lesionnode.node.web.WebSettings;

/** All that a {@link Node} is told. Port 0 is any free port. */
public record NodeSettings(
        Listening listening,
        Studies studies,
        Storage storage,
        DeliverySettings delivery,
        BrokerSettings broker,
        WebSettings web,
        FollowUpSettings followUp,
        Path routes) {
    /** With HTTP on loopback, and each study reported alone. */
    @Deprecated
    public NodeSettings(
            Listening listening,
            Studies studies,
            Storage storage,
            DeliverySettings delivery,
            BrokerSettings broker,
            int httpPort,
            Path routes) {
        this(
                listening,
                studies,
                storage,
                delivery,
                broker,
                WebSettings.loopback(httpPort),
                FollowUpSettings.OFF,
                routes);
    }

    public int httpPort() {
        return web.address().getPort();
    }

    public record Storage(Path folder, long minFreeBytes, Duration retention) {}

    /** When a study is complete, whether it is analysed, how its series are chosen, and the form of its SEG. */
    public record Studies(
            Duration quietPeriod,
            List<String> seriesRules,
            Results.EmptyFrames emptyFrames,
            WantedSeries wanted,
            StudyRules rules,
            Map<String, WantedSeries> wantedByPack) {
        @Deprecated
        public Studies(
                Duration quietPeriod, List<String> seriesRules, Results.EmptyFrames emptyFrames, WantedSeries wanted) {
            this(quietPeriod, seriesRules, emptyFrames, wanted, StudyRules.NONE, Map.of());
        }

        public Studies {
            seriesRules = List.copyOf(seriesRules);
        }

        @Deprecated
        public Studies(Duration quietPeriod, List<String> seriesRules, Results.EmptyFrames emptyFrames) {
            this(quietPeriod, seriesRules, emptyFrames, WantedSeries.USUAL);
        }
    }
}

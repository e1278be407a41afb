package org.lesionnode.node;

import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.analysis.Analyser;
import org.lesionnode.analysis.Examiner;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.worker.JobProcessor;
import org.lesionnode.node.worker.Pipelines;

/**
 * What analyses a study, and how often it may fail or die at one before the study is given up.
 *
 * @param examiner takes the analyser's place; without it no visit is kept or compared
 * @param model for the status page, as is the device, which may change while the worker runs
 * @param otherPacks by the names that study rules give them
 */
public record WorkerSettings(
        Analyser analyser,
        int attempts,
        @Nullable Examiner examiner,
        String model,
        Supplier<String> device,
        Duration timeLimit,
        Map<String, Examiner> otherPacks) {
    private static final Duration USUAL_TIME_LIMIT = Duration.ofMinutes(30);

    @Deprecated
    public WorkerSettings(
            Analyser analyser, int attempts, @Nullable Examiner examiner, String model, Supplier<String> device) {
        this(analyser, attempts, examiner, model, device, USUAL_TIME_LIMIT, Map.of());
    }

    @Deprecated
    public WorkerSettings(Analyser analyser, int attempts) {
        this(analyser, attempts, null, "", () -> "");
    }

    /** A worker that also compares each study with its prior. */
    public static WorkerSettings following(Examiner examiner, int attempts) {
        return new WorkerSettings(
                (visit, listener) -> examiner.examine(visit, listener).findings(),
                attempts,
                examiner,
                "",
                () -> "",
                USUAL_TIME_LIMIT,
                Map.of());
    }

    public WorkerSettings describedAs(String modelInUse, Supplier<String> deviceInUse) {
        return new WorkerSettings(analyser, attempts, examiner, modelInUse, deviceInUse, timeLimit, otherPacks);
    }

    public WorkerSettings limitedTo(Duration limit) {
        return new WorkerSettings(analyser, attempts, examiner, model, device, limit, otherPacks);
    }

    @Internal
    public WorkerSettings alsoWith(Map<String, Examiner> packs) {
        return new WorkerSettings(analyser, attempts, examiner, model, device, timeLimit, packs);
    }

    JobProcessor processor(ScratchFolder scratch) {
        return new JobProcessor(new Pipelines(analyser, examiner, otherPacks), device, attempts, timeLimit, scratch);
    }
}

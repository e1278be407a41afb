package org.lesionnode.cli.demo;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.Examiner;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.lesion.Findings;

/** Shows the stages that the demo's node goes through, and keeps what it found last. */
final class DemoExaminer implements Examiner {
    private final Examiner examiner;
    private final StageListener progress;
    private volatile @Nullable Findings findings;
    private volatile @Nullable Compared compared;

    DemoExaminer(Examiner examiner, StageListener progress) {
        this.examiner = examiner;
        this.progress = progress;
    }

    @Override
    public Examined examine(Visit visit, StageListener unusedListener) {
        Examined examined = examiner.examine(visit, progress);
        findings = examined.findings();
        return examined;
    }

    @Override
    public Compared compare(VisitRecord prior, VisitRecord current, StageListener unusedListener) {
        Compared outcome = examiner.compare(prior, current, progress);
        compared = outcome;
        return outcome;
    }

    Optional<Findings> findings() {
        return Optional.ofNullable(findings);
    }

    Optional<Compared> compared() {
        return Optional.ofNullable(compared);
    }
}

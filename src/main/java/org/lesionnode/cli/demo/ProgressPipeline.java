package org.lesionnode.cli.demo;

import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.Examiner;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;

/** Shows the stages that the demo's node goes through. */
record ProgressPipeline(Examiner pipeline, StageListener progress) implements Examiner {
    @Override
    public Examined examine(Visit visit, StageListener unusedListener) {
        return pipeline.examine(visit, progress);
    }

    @Override
    public Compared compare(VisitRecord prior, VisitRecord current, StageListener unusedListener) {
        return pipeline.compare(prior, current, progress);
    }
}

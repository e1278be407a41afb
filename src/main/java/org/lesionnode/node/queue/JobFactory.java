package org.lesionnode.node.queue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.SelectionRules;
import org.lesionnode.dicom.Study;
import org.lesionnode.node.store.ScratchFolder;
import org.lesionnode.node.store.StudyId;
import org.lesionnode.node.store.VisitTable;

/** Packs jobs, for one thread that sends each before it asks for the next. */
public final class JobFactory {
    private final ScratchFolder scratch;
    private final VisitTable visits;
    private final List<String> seriesRules;
    private final WantedSeries wanted;
    private final Results.EmptyFrames emptyFrames;
    private final SelectionRules rules;
    private @Nullable ZipPayload lastPayload;

    public JobFactory(
            ScratchFolder scratch,
            VisitTable visits,
            List<String> seriesRules,
            WantedSeries wanted,
            Results.EmptyFrames emptyFrames) {
        this.scratch = scratch;
        this.visits = visits;
        this.seriesRules = seriesRules;
        this.wanted = wanted;
        this.emptyFrames = emptyFrames;
        this.rules = SelectionRules.parse(seriesRules).wanting(wanted);
    }

    /** By the rules that the worker will use too. */
    public Study read(Path folder) {
        return Study.read(folder, rules);
    }

    public Job forResults(StudyId study, ChosenSeries chosen, AnalysisRequest request) throws IOException {
        return pack(study, chosen.fingerprint(), chosen, request);
    }

    public Job forRecord(StudyId study, ChosenSeries chosen, String studyDate) throws IOException {
        return pack(study, Job.PRIOR_ONLY, chosen, new AnalysisRequest(Set.of(), true, studyDate, PriorChoice.NONE));
    }

    private Job pack(StudyId study, String inputs, ChosenSeries chosen, AnalysisRequest request) throws IOException {
        List<Path> files = new ArrayList<>(chosen.filesWithFallbacks());
        StudyId prior = request.prior().study();
        if (prior != null) {
            files.add(visits.recordOf(prior));
        }
        // Sending closes a payload. One that could not be sent would keep its disk space.
        IOUtils.close(lastPayload);
        ZipPayload payload = ZipPayload.of(files, scratch);
        lastPayload = payload;
        return new Job(study, inputs, seriesRules, wanted, chosen.studyWarnings(), emptyFrames, request, payload);
    }
}

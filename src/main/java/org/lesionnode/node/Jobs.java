package org.lesionnode.node;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.SelectionRules;
import org.lesionnode.dicom.Study;

/** Packs jobs, for one thread that sends each before it asks for the next. */
final class Jobs {
    private final Scratch scratch;
    private final Visits visits;
    private final NodeSettings.Studies settings;
    private final SelectionRules rules;
    private @Nullable Parcel lastParcel;

    Jobs(Scratch scratch, Visits visits, NodeSettings.Studies settings) {
        this.scratch = scratch;
        this.visits = visits;
        this.settings = settings;
        this.rules = settings.rules();
    }

    /** By the rules that the worker will use too. */
    Study read(Path folder) {
        return Study.read(folder, rules);
    }

    Job forResults(StudyId study, ChosenSeries chosen, Order order) throws IOException {
        return pack(study, chosen.fingerprint(), chosen, order);
    }

    Job forRecord(StudyId study, ChosenSeries chosen, String studyDate) throws IOException {
        return pack(study, Job.PRIOR_ONLY, chosen, new Order(Set.of(), true, studyDate, PriorChoice.NONE));
    }

    private Job pack(StudyId study, String inputs, ChosenSeries chosen, Order order) throws IOException {
        List<Path> files = new ArrayList<>(chosen.files());
        StudyId prior = order.prior().study();
        if (prior != null) {
            files.add(visits.recordOf(prior));
        }
        // Sending closes a parcel. One that could not be sent would keep its disk space.
        IOUtils.close(lastParcel);
        Parcel parcel = Parcel.of(files, scratch);
        lastParcel = parcel;
        return new Job(
                study,
                inputs,
                settings.seriesRules(),
                settings.wanted(),
                chosen.warnings(),
                settings.emptyFrames(),
                order,
                parcel);
    }
}

package org.lesionnode.node.queue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.IssuedResult;
import org.lesionnode.node.store.Json;
import org.lesionnode.result.Result;

/** Packs jobs, for one thread that sends each before it asks for the next. */
public final class JobFactory {
    private final DataFolder data;
    private final ScratchFolder scratch;
    private final Catalogue catalogue;
    private final SeriesChoice usual;
    private final Results.EmptyFrames emptyFrames;
    private @Nullable ZipPayload lastPayload;

    public JobFactory(DataFolder data, Catalogue catalogue, SeriesChoice usual, Results.EmptyFrames emptyFrames) {
        this.data = data;
        this.scratch = data.scratch();
        this.catalogue = catalogue;
        this.usual = usual;
        this.emptyFrames = emptyFrames;
    }

    public SeriesChoice usual() {
        return usual;
    }

    /** Beside the images go the study's correction and current result and, for a comparison, the prior's record and the study's own. */
    public Job forResults(
            StudyId study, String inputs, SeriesChoice choice, ChosenSeries chosen, AnalysisRequest request)
            throws IOException {
        List<Path> more = new ArrayList<>();
        Optional<IssuedResult> current = Optional.ofNullable(request.succession())
                .flatMap(after -> catalogue.results().find(study, after.currentVersion()));
        String document = current.flatMap(catalogue.results()::document).orElse(null);
        StudyId prior = request.prior().study();
        if (prior != null) {
            more.add(catalogue.visits().recordOf(prior));
            // A result of an earlier release has only the visit's record.
            Stream.of(
                            data.previews(study).resolve(Job.REPORTED_IDS_FILE),
                            catalogue.visits().recordOf(study))
                    .filter(own -> current.isPresent() && Files.exists(own))
                    .findFirst()
                    .ifPresent(more::add);
        }
        Correction correction = catalogue.corrections().inForce(study).orElse(null);
        try (ScratchFolder folder = scratch.subfolder()) {
            if (correction != null) {
                more.add(Files.writeString(folder.folder().resolve(Job.CORRECTION_FILE), Json.text(correction)));
            }
            if (document != null) {
                more.add(Files.writeString(folder.folder().resolve(Result.FILE), document));
            }
            return pack(study, inputs, choice, chosen, request, more);
        }
    }

    public Job forRecord(StudyId study, SeriesChoice choice, ChosenSeries chosen, String studyDate) throws IOException {
        return pack(
                study,
                Job.PRIOR_ONLY,
                choice,
                chosen,
                new AnalysisRequest(Set.of(), true, studyDate, PriorChoice.NONE),
                List.of());
    }

    private Job pack(
            StudyId study,
            String inputs,
            SeriesChoice choice,
            ChosenSeries chosen,
            AnalysisRequest request,
            List<Path> more)
            throws IOException {
        // Sending closes a payload. One that could not be sent would keep its disk space.
        IOUtils.close(lastPayload);
        ZipPayload payload = ZipPayload.of(
                Stream.concat(chosen.filesWithFallbacks().stream(), more.stream())
                        .toList(),
                scratch);
        lastPayload = payload;
        return new Job(
                study, inputs, choice.rules(), choice.wanted(), chosen.studyWarnings(), emptyFrames, request, payload);
    }
}

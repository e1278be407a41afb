package org.lesionnode.cli.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.Course;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.cli.io.ResultFiles;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.ChangeTables;
import org.lesionnode.report.content.Prior;
import org.lesionnode.report.course.CoursePage;
import org.lesionnode.report.course.Step;
import org.lesionnode.report.picture.ChangePlot;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultJson;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/** The results that {@code compare} writes to its output folder. Their names count the visits from 1. */
record CompareFiles(Path folder, List<Examined> visits, Course course) {
    static final String REPORT = "report.html";

    private static final String DICOM = "dicom-results_";
    private static final Pattern NUMBERED = Pattern.compile(
            "(lesions_updated_\\d+|t1_filled_\\d+|(change|subtraction|registered_prior)_\\d+_\\d+|flair_\\d+_on_\\d+)\\.nii\\.gz"
                    + "|(change_plot|projections)_\\d+_\\d+\\.png|result_\\d+_\\d+\\.json");

    /** Those of a run with more visits would pass for this run's. */
    void removeEarlierResults() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                if (NUMBERED.matcher(file.getFileName().toString()).matches()) {
                    Files.delete(file);
                } else if (file.getFileName().toString().matches(DICOM + "\\d+_\\d+")) {
                    ResultFiles.removeFrom(file);
                }
            }
        }
    }

    void writeVisit(int at, Visit images, FollowUp followUp) throws IOException {
        Nifti.write(course.maps().get(at), folder.resolve("lesions_updated_" + (at + 1) + ".nii.gz"));
        Optional<Volume> filled =
                followUp.filledT1(images, visits.get(at), course.maps().get(at));
        if (filled.isPresent()) {
            Nifti.write(filled.get(), folder.resolve("t1_filled_" + (at + 1) + ".nii.gz"));
        }
        if (at < course.steps().size()) {
            Course.Step next = course.steps().get(at);
            Nifti.write(
                    Resampling.linear(
                            images.flair().movedBy(next.earlierToLater()),
                            next.change().grid()),
                    folder.resolve("flair_" + (at + 1) + "_on_" + (at + 2) + ".nii.gz"));
        }
    }

    /** Writes the result of a visit after the first, and its DICOM objects if the visit is DICOM. */
    Result writeResult(
            int at, Visit images, @Nullable ChosenSeries series, @Nullable ChosenSeries earlier, List<String> warnings)
            throws IOException {
        Course.Step step = course.steps().get(at - 1);
        Findings findings = visits.get(at).findings();
        String pair = at + "_" + (at + 1);
        Prior prior = Prior.compared(
                        step.change(), earlier == null ? "" : earlier.images().studyUid(), warnings)
                .showing(step.images())
                .from(earlier == null ? null : earlier.flairReference(), null);
        Result result;
        if (series == null) {
            result =
                    ResultFiles.resultOf(images, step.change().current().visit().date(), findings, prior);
        } else {
            Results reports = Results.of(series, images.flair(), findings, prior, Results.EmptyFrames.KEEP);
            ResultFiles.write(reports, folder.resolve(DICOM + pair));
            result = reports.result();
        }
        Files.writeString(folder.resolve("result_" + pair + ".json"), ResultJson.text(result));
        return result;
    }

    private void writeImages(Course.Step step, String pair) throws IOException {
        MatchedFlairs images = Objects.requireNonNull(step.images());
        Crop crop = new Crop(step.change().grid(), images.current().grid());
        Nifti.write(crop.restore(images.prior()), folder.resolve("registered_prior_" + pair + ".nii.gz"));
        Nifti.write(crop.restore(images.difference()), folder.resolve("subtraction_" + pair + ".nii.gz"));
    }

    void writeReport(List<Result> results, List<String> warnings) throws IOException {
        CoursePage page = new CoursePage();
        for (int at = 0; at < course.steps().size(); at++) {
            Step step = step(at);
            String pair = (at + 1) + "_" + (at + 2);
            byte[] plot = ChangePlot.png(results.get(at));
            byte[] projections = step.projectionsPng();
            Nifti.writeLabels(step.change().labels(), folder.resolve("change_" + pair + ".nii.gz"));
            Files.write(folder.resolve("change_plot_" + pair + ".png"), plot);
            Files.write(folder.resolve("projections_" + pair + ".png"), projections);
            writeImages(course.steps().get(at), pair);
            page.add(results.get(at), step, plot, projections);
        }
        Files.write(folder.resolve("visits.csv"), ChangeTables.ofVisits(results));
        Files.write(folder.resolve("lesion_changes.csv"), ChangeTables.ofLesions(results));
        Files.writeString(folder.resolve(Result.FILE), ResultJson.text(results.get(results.size() - 1)));
        Files.writeString(
                folder.resolve(REPORT), page.html(visits.get(0).findings().provenance(), warnings));
    }

    private Step step(int at) {
        Course.Step step = course.steps().get(at);
        VisitRecord later = visits.get(at + 1).record();
        return new Step(
                step.change(),
                visits.get(at).record().brain().flair().movedBy(step.earlierToLater()),
                later.brain().flair(),
                later.brain().flairToMni());
    }
}

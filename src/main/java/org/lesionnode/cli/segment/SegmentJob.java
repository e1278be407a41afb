package org.lesionnode.cli.segment;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.Analysis;
import org.lesionnode.analysis.Located;
import org.lesionnode.analysis.Segmentation;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.cli.io.MaskFile;
import org.lesionnode.cli.io.ResultFiles;
import org.lesionnode.cli.io.VisitSource;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.content.Prior;
import org.lesionnode.result.Result;

/** Takes one visit through the chosen mode, from its images to its files. */
record SegmentJob(Analysis analysis, SegmentOptions options, StageListener progress) {
    /** There is no result with {@code --segment_only}. */
    record SegmentResult(Segmentation found, @Nullable Result result) {
        List<String> warnings() {
            return result == null ? found.warnings() : result.warnings();
        }
    }

    /** Writes to the subfolders of this name, which must exist. */
    SegmentResult run(String name, VisitSource.Loaded images) throws IOException {
        Segmentation found = lesionsOf(images.visit()).withWarnings(images.warnings());
        Located located = options.segmentOnly ? null : analysis.locate(found, progress);
        SegmentFiles results = new SegmentFiles(options.output.resolve(name));
        // A given mask may be this very file.
        if (!options.annotateOnly) {
            results.writeMask(found);
        }
        results.removeReports();
        Result result = null;
        if (located == null) {
            results.writeUnlocated(found);
        } else {
            result = write(located.findings(), images, results);
        }
        keepIntermediates(name, images.visit(), found, located);
        return new SegmentResult(found, result);
    }

    private Result write(Findings findings, VisitSource.Loaded images, SegmentFiles files) throws IOException {
        ChosenSeries series = images.series();
        Results reports = series == null
                ? null
                : Results.of(series, images.visit().flair(), findings, Prior.NONE, Results.EmptyFrames.KEEP);
        Result result =
                reports == null ? ResultFiles.resultOf(images.visit(), null, findings, Prior.NONE) : reports.result();
        files.writeLocated(findings, result);
        // A given mask is not the algorithm's work, as a SEG would say.
        if (reports != null && !options.annotateOnly) {
            files.writeReports(reports);
        }
        return result;
    }

    private Segmentation lesionsOf(Visit visit) {
        Path given = options.existingMask();
        return given == null
                ? analysis.segment(visit, progress)
                : analysis.adopt(visit, MaskFile.read(given).above(0.5), progress);
    }

    private void keepIntermediates(String name, Visit visit, Segmentation found, @Nullable Located located)
            throws IOException {
        Path temp = options.temp();
        IntermediateFiles files = new IntermediateFiles((temp == null ? options.output : temp).resolve(name), found);
        if (options.probabilityMaps && found.prediction() != null) {
            files.writeProbabilities(found.prediction());
        }
        if (temp != null) {
            files.writeImages(visit);
            if (located != null) {
                files.writeLocations(located);
            }
        }
    }
}

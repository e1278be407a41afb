package org.lesionnode.cli.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Images;
import org.lesionnode.dicom.SelectionRules;
import org.lesionnode.dicom.Study;
import org.lesionnode.dicom.series.Folder;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** Where one visit's images lie on disk. */
public sealed interface VisitSource {
    /**
     * The images, and what the results must say about how they were chosen.
     *
     * @param series absent unless all the images are DICOM series of one study
     */
    record Loaded(
            Visit visit, List<String> warnings, @Nullable ChosenSeries series) {}

    Loaded load(boolean stripped);

    /** Where there is another FLAIR, it takes the place of one that the analysis refuses. */
    default <T> T analyse(boolean stripped, Function<Loaded, T> analysis) {
        return analysis.apply(load(stripped));
    }

    /** Each image is a NIfTI file or a folder with one DICOM series. */
    public record Named(
            Path flair, @Nullable Path t1, @Nullable Path t2, boolean mp2rage, List<String> warnings)
            implements VisitSource {
        public Named(Path flair, @Nullable Path t1, List<String> warnings) {
            this(flair, t1, null, false, warnings);
        }

        @Override
        public Loaded load(boolean stripped) {
            ChosenSeries series = series();
            Visit images = series != null
                    ? series.visit()
                    : new Visit(read(flair), t1 == null ? null : read(t1), t2 == null ? null : read(t2), false, false);
            return new Loaded(new Visit(images.flair(), images.t1(), images.t2(), mp2rage, stripped), warnings, series);
        }

        private @Nullable ChosenSeries series() {
            return Stream.of(flair, t1, t2).filter(Objects::nonNull).allMatch(Folder::isMeantBy)
                    ? ChosenSeries.named(flair, t1, t2).orElse(null)
                    : null;
        }

        private static Volume read(Path image) {
            return Folder.isMeantBy(image) ? Images.readVolume(image) : Nifti.read(image);
        }
    }

    /** A whole study, whose series are chosen as the node would choose them. */
    record DicomStudy(Path folder, WantedSeries wanted) implements VisitSource {
        @Override
        public Loaded load(boolean stripped) {
            return analyse(stripped, Function.identity());
        }

        @Override
        public <T> T analyse(boolean stripped, Function<Loaded, T> analysis) {
            return Study.read(folder, SelectionRules.NONE.wanting(wanted))
                    .choose()
                    .withFallback(
                            StageListener.SILENT,
                            (chosen, visit) -> analysis.apply(new Loaded(
                                    new Visit(visit.flair(), visit.t1(), visit.t2(), visit.mp2rage(), stripped),
                                    chosen.warnings(),
                                    chosen)));
        }
    }

    record Unusable(String cause) implements VisitSource {
        @Override
        public Loaded load(boolean stripped) {
            throw new UnusableInputException(cause);
        }
    }
}

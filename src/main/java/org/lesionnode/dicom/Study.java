package org.lesionnode.dicom;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lesionnode.Internal;
import org.lesionnode.dicom.selection.Candidate;
import org.lesionnode.dicom.selection.Contrast;
import org.lesionnode.dicom.selection.SeriesSelection;
import org.lesionnode.dicom.selection.StudyFacts;
import org.lesionnode.dicom.series.Folder;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.volume.UnusableInputException;

/** The headers of one examination's files. No pixel is read until a chosen series is. */
public final class Study {
    private static final int MOST_SERIES_IN_A_MESSAGE = 12;

    private static final int MOST_FALLBACKS = 2;

    private final Folder folder;
    private final SeriesSelection selection;

    Study(Folder folder, SelectionRules rules) {
        this.folder = folder;
        this.selection = new SeriesSelection(folder.series(), rules.policy());
    }

    public static Study read(Path folder) {
        return read(folder, SelectionRules.NONE);
    }

    /**
     * Reads every header below the folder.
     *
     * @throws UnusableInputException when no file can be read as DICOM
     */
    public static Study read(Path folder, SelectionRules rules) {
        return new Study(Folder.read(folder), rules);
    }

    /** Every series, in the order of their numbers. */
    public List<SeriesVerdict> verdicts() {
        boolean analysable = selection.flair() != null && mixture().isEmpty();
        return selection.explanations().stream()
                .map(each -> new SeriesVerdict(
                        each.series().number(),
                        each.series().protocol().text("SeriesDescription"),
                        each.series().frameCount(),
                        Weighting.valueOf(each.contrast().name()),
                        analysable && each.selected(),
                        each.reason()))
                .toList();
    }

    /** A sentence for each file that claims to be DICOM and cannot be read. */
    public List<String> unreadableFiles() {
        return folder.unreadable();
    }

    /**
     * Picks the best FLAIR and T1, and a T2 if one is wanted.
     *
     * @throws UnusableInputException naming the cause, when there is no FLAIR that can be analysed
     */
    public ChosenSeries choose() {
        mixture().ifPresent(cause -> {
            throw new UnusableInputException(cause);
        });
        List<String> warnings = new ArrayList<>(selection.faults(Contrast.FLAIR));
        Candidate flair = selection.flair();
        if (flair == null) {
            if (warnings.isEmpty()) {
                warnings.add("The study has no FLAIR of the brain. " + whatItHas());
            }
            warnings.addAll(unreadableSummary());
            throw new UnusableInputException(String.join(" ", warnings));
        }
        if (selection.t1() == null) {
            warnings.addAll(selection.faults(Contrast.T1));
        }
        if (selection.t2() == null) {
            warnings.addAll(selection.faults(Contrast.T2));
        }
        warnings.addAll(unreadableSummary());
        return new ChosenSeries(
                flair,
                selection.t1(),
                selection.t2(),
                warnings,
                selection.flairs().stream().skip(1).limit(MOST_FALLBACKS).toList());
    }

    @Internal
    public StudyFacts facts(String callingTitle, String calledTitle) {
        Candidate flair = selection.flair();
        return new StudyFacts(
                folder.series(), flair == null ? null : flair.series(), representative(), callingTitle, calledTitle);
    }

    /** The instance whose patient and study a refusal takes over: an MR image, where there is one. */
    Instance representative() {
        return folder.series().stream()
                .filter(series -> series.protocol().text("Modality").equals("MR") && series.frameCount() > 0)
                .findFirst()
                .orElse(folder.series().get(0))
                .instances()
                .get(0);
    }

    private Optional<String> mixture() {
        return several("studies", Instance::studyUid).or(() -> several("patient IDs", Instance::patientId));
    }

    private Optional<String> several(String what, Function<Instance, String> identifier) {
        long count = instances().map(identifier).distinct().count();
        return count > 1
                ? Optional.of("The files carry " + count + " different " + what + ", and must carry one.")
                : Optional.empty();
    }

    /** A viewer's notes and presentation states may lack the Patient ID. */
    private Stream<Instance> instances() {
        return folder.series().stream()
                .flatMap(series -> series.instances().stream()
                        .filter(instance -> (series.protocol().text("Modality").equals("MR") && series.frameCount() > 0)
                                || !instance.patientId().isEmpty()));
    }

    private String whatItHas() {
        int more = folder.series().size() - MOST_SERIES_IN_A_MESSAGE;
        return verdicts().stream()
                        .limit(MOST_SERIES_IN_A_MESSAGE)
                        .map(series -> "Series " + series.number() + ": " + series.reason() + ".")
                        .collect(Collectors.joining(" "))
                + (more > 0 ? " And " + more + " more." : "");
    }

    private List<String> unreadableSummary() {
        int more = unreadableFiles().size() - 1;
        return unreadableFiles().stream()
                .limit(1)
                .map(first -> first + "." + (more > 0 ? " Nor can " + more + " more." : ""))
                .toList();
    }
}

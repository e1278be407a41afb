package org.lesionnode.cli.compare;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.cli.io.VisitSource;
import org.lesionnode.dicom.Acquisition;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.VisitHeader;
import org.lesionnode.dicom.series.Folder;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.volume.UnusableInputException;

/**
 * One {@code --visit} of {@code compare}.
 *
 * @param header absent for NIfTI
 */
record VisitArgument(
        int number,
        VisitSource source,
        boolean stripped,
        @Nullable VisitHeader header) {
    /** Finds what faults it can before any visit is analysed. */
    static List<VisitArgument> parse(List<String> arguments, WantedSeries wanted, boolean stripped) {
        List<VisitArgument> visits = new ArrayList<>();
        LocalDate latest = LocalDate.MIN;
        for (String argument : arguments) {
            int number = visits.size() + 1;
            VisitArgument visit = named(number, () -> parse(number, argument, wanted, stripped));
            LocalDate date = visit.label().date();
            if (date != null && date.isBefore(latest)) {
                throw new UnusableInputException("Give the visits oldest first: visit " + number + " is of " + date
                        + ", and one before it of " + latest);
            }
            latest = date == null ? latest : date;
            visits.add(visit);
        }
        return visits;
    }

    private static VisitArgument parse(int number, String argument, WantedSeries wanted, boolean stripped) {
        List<Path> images = images(argument);
        Path first = images.get(0);
        VisitHeader header = Folder.isMeantBy(first) ? VisitHeader.read(first) : null;
        VisitSource source = images.size() == 1 && header != null && header.seriesCount() > 1
                ? new VisitSource.DicomStudy(first, wanted)
                : new VisitSource.Named(first, images.size() > 1 ? images.get(1) : null, List.of());
        return new VisitArgument(number, source, stripped, header);
    }

    // A path may hold commas of its own, so each is tried as the one that parts the two.
    private static List<Path> images(String argument) {
        if (exists(argument)) {
            return List.of(Path.of(argument));
        }
        for (int at = argument.indexOf(','); at >= 0; at = argument.indexOf(',', at + 1)) {
            if (exists(argument.substring(0, at)) && exists(argument.substring(at + 1))) {
                return List.of(Path.of(argument.substring(0, at)), Path.of(argument.substring(at + 1)));
            }
        }
        List<String> parts = List.of(argument.split(",", -1));
        throw new UnusableInputException(
                parts.size() > 2 || parts.contains("")
                        ? "'" + argument + "' is neither FLAIR nor FLAIR,T1"
                        : parts.get(exists(parts.get(0)) ? 1 : 0) + " does not exist");
    }

    private static boolean exists(String path) {
        return !path.isEmpty() && Files.exists(Path.of(path));
    }

    /** What the headers give reason to doubt. Research data often has a pseudonym for each visit. */
    static List<String> warnings(List<VisitArgument> visits) {
        long patients = visits.stream()
                .flatMap(visit -> Stream.ofNullable(visit.header))
                .map(header -> header.patient().id())
                .distinct()
                .count();
        List<String> warnings = new ArrayList<>();
        if (patients > 1) {
            warnings.add(
                    "The visits carry different patient IDs. They were compared because their sulcal patterns match.");
        }
        for (int at = 1; at < visits.size(); at++) {
            VisitArgument later = visits.get(at);
            later.differencesFrom(visits.get(at - 1))
                    .forEach(difference -> warnings.add("Visit " + later.number + ": " + difference));
        }
        return warnings;
    }

    List<String> differencesFrom(VisitArgument earlier) {
        Acquisition then = earlier.header == null ? null : earlier.header.flair();
        Acquisition now = header == null ? null : header.flair();
        return then == null || now == null ? List.of() : now.differencesFrom(then);
    }

    VisitLabel label() {
        return new VisitLabel(String.valueOf(number), header == null ? null : header.date());
    }

    /** A visit's analysis, and how to read its images again: those of all visits would not fit in memory. */
    record Analysed(
            Examined examined,
            Supplier<Visit> images,
            @Nullable ChosenSeries series) {}

    Analysed examine(FollowUp followUp, StageListener progress, Consumer<String> warnings) {
        return named(
                number,
                () -> source.analyse(stripped, images -> {
                    Examined examined = followUp.examine(images.visit(), progress);
                    Stream.concat(images.warnings().stream(), examined.findings().warnings().stream())
                            .forEach(warning -> warnings.accept("Visit " + number + ": " + warning));
                    ChosenSeries series = images.series();
                    return new Analysed(
                            new Examined(
                                    examined.findings(), examined.record().labelled(label()), examined.t1ToFlair()),
                            series == null ? () -> source.load(stripped).visit() : series::visit,
                            series);
                }));
    }

    private static <T> T named(int number, Supplier<T> work) {
        try {
            return work.get();
        } catch (UnusableInputException unusable) {
            throw new UnusableInputException("Visit " + number + ": " + unusable.getMessage(), unusable);
        }
    }
}

package org.lesionnode.dicom.series;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lesionnode.volume.UnusableInputException;

/** Finds the stacks that a scanner or an anonymiser has spread over several series. */
final class SeriesJoining {
    /** What the names of two passes differ by. */
    private static final Pattern PASS =
            Pattern.compile("(?i)(?<![a-z])(odd|even|upper|lower|pass|part|[ab])(?![a-z])|[^\\p{L}+]");

    private SeriesJoining() {}

    /** The series come, and are returned, in the order of their numbers. */
    static List<Series> joined(List<Series> all) {
        List<Series> result = new ArrayList<>();
        all.stream()
                .collect(Collectors.groupingBy(SeriesJoining::acquisitionOf, LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(alike -> result.addAll(byGeometry(byNumber(alike))));
        result.sort(Comparator.comparingInt(Series::number).thenComparing(Series::uid));
        return List.copyOf(result);
    }

    /** Single images under one Series Number are one series, even when they form no stack. */
    private static List<Series> byNumber(List<Series> alike) {
        return alike.stream()
                .collect(Collectors.groupingBy(
                        series -> series.frameCount() == 1 ? series.name() : series.uid(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(SeriesJoining::union)
                .toList();
    }

    /** All of them, or else neighbours in twos: a sequence of two passes may have been repeated. */
    private static List<Series> byGeometry(List<Series> alike) {
        if (formOneStack(alike)) {
            return List.of(union(alike));
        }
        List<Series> result = new ArrayList<>();
        for (int at = 0, count; at < alike.size(); at += count) {
            count = at + 1 < alike.size() && formOneStack(alike.subList(at, at + 2)) ? 2 : 1;
            result.add(union(alike.subList(at, at + count)));
        }
        return result;
    }

    private static boolean formOneStack(List<Series> some) {
        if (some.size() < 2 || some.stream().anyMatch(series -> series.frameCount() == 0)) {
            return false;
        }
        try {
            Stack stack = Stacking.of(
                    some.stream().flatMap(series -> series.slices().stream()).toList());
            // A repeat that happens to lie between the first scan's slices overlaps them.
            return stack.slices().get(0).plane().thicknessMm()
                    < 1.2 * stack.grid().spacingMm(2);
        } catch (UnusableInputException irregular) {
            return false;
        }
    }

    private static Series union(List<Series> some) {
        return some.size() == 1
                ? some.get(0)
                : Series.of(
                        some.stream()
                                .flatMap(series -> series.images().stream())
                                .toList(),
                        "Joined from " + some.size() + " series");
    }

    private static List<Object> acquisitionOf(Series series) {
        Map<String, String> values = new HashMap<>(series.protocol().values());
        values.remove("SeriesNumber");
        Stream.of("SeriesDescription", "ProtocolName")
                .forEach(name -> values.computeIfPresent(
                        name, (unused, text) -> PASS.matcher(text).replaceAll("")));
        Instance first = series.instances().get(0);
        return List.of(
                values,
                first.studyUid(),
                first.patientId(),
                first.frameOfReferenceUid(),
                first.rows(),
                first.columns(),
                series.isPhase());
    }
}

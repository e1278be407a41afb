package org.lesionnode.cli.evaluate;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.lesionnode.cli.config.SavedText;
import org.lesionnode.volume.UnusableInputException;

/** A table of masks to score. Its header row is the first that names both masks, whatever divides the cells. */
final class CohortList {
    private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');
    private static final List<String> NAME_COLUMNS = List.of("case", "patient", "subject", "id");

    record MaskPair(String name, Path truth, Path prediction) {}

    private final Path file;
    private final List<String> header;

    private CohortList(Path file, List<String> header) {
        this.file = file;
        this.header = header;
    }

    /** Paths are taken from the list's own folder. */
    static List<MaskPair> read(Path file) {
        List<String> lines = SavedText.read(file).lines().toList();
        for (int at = 0; at < lines.size(); at++) {
            for (char delimiter : DELIMITERS) {
                List<String> header = List.of(lines.get(at)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[\" ]", "")
                        .split("[" + delimiter + "]", -1));
                if (header.containsAll(List.of("truth", "prediction"))) {
                    String table = String.join("\n", lines.subList(at, lines.size()));
                    return new CohortList(file, header).entries(table, delimiter, at);
                }
            }
        }
        throw new UnusableInputException(file + " needs a header row with the columns truth and prediction");
    }

    private List<MaskPair> entries(String table, char delimiter, int linesBefore) {
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .setTrim(true)
                .get();
        List<MaskPair> entries = new ArrayList<>();
        Set<String> names = new HashSet<>();
        try (CSVParser parser = CSVParser.parse(table, format)) {
            parser.stream()
                    .skip(1)
                    .filter(row -> !row.stream().allMatch(String::isBlank))
                    .forEach(row -> {
                        String place = file + " row " + (linesBefore + row.getRecordNumber());
                        MaskPair entry = entry(row.toList(), place);
                        if (!names.add(entry.name())) {
                            throw new UnusableInputException(
                                    place + " repeats an earlier case; give each row its own name in a case column");
                        }
                        entries.add(entry);
                    });
        } catch (IOException | UncheckedIOException | InvalidPathException malformed) {
            throw new UnusableInputException(file + " is not a table of paths: " + malformed.getMessage(), malformed);
        }
        if (entries.isEmpty()) {
            throw new UnusableInputException(file + " lists no case");
        }
        return entries;
    }

    private MaskPair entry(List<String> row, String place) {
        if (row.stream().skip(header.size()).anyMatch(cell -> !cell.isBlank())) {
            throw new UnusableInputException(place + " has more cells than the header; put quotes around the path");
        }
        String truth = cell(row, "truth");
        String prediction = cell(row, "prediction");
        if (truth.isEmpty() || prediction.isEmpty()) {
            throw new UnusableInputException(place + " needs both a truth and a prediction");
        }
        String name = NAME_COLUMNS.stream()
                .map(column -> cell(row, column))
                .filter(cell -> !cell.isEmpty())
                .findFirst()
                .orElse(prediction);
        return new MaskPair(name, path(truth), path(prediction));
    }

    private String cell(List<String> row, String column) {
        int at = header.indexOf(column);
        return at >= 0 && at < row.size() ? row.get(at) : "";
    }

    // A list that was made on Windows divides folders by backslashes.
    private Path path(String cell) {
        return file.resolveSibling(cell.replace('\\', '/'));
    }
}

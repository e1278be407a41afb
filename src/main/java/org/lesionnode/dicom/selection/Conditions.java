package org.lesionnode.dicom.selection;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.lesionnode.dicom.series.Protocol;
import org.lesionnode.volume.UnusableInputException;

/**
 * What follows "if" in a site's rule.
 *
 * @param comment what follows a # at its end; empty if nothing does
 */
record Conditions(List<Predicate<Protocol>> all, String comment) {
    // Word processors turn quotation marks into curly ones.
    private static final Pattern CONDITION = Pattern.compile(
            "(?iU)\\s*(\\w+)(?:\\s+(is|contains|matches)\\s+|\\s*([<>])\\s*)"
                    + "(?:[\"\u201C\u201E]([^\"\u201C\u201D]*)[\"\u201C\u201D]|'([^']*)'|([^\\s\"']+))(\\s+and\\s|\\s*$|\\s+#.*$)");

    static Conditions parse(String line, int from, List<String> keywords) {
        List<Predicate<Protocol>> conditions = new ArrayList<>();
        Matcher condition = CONDITION.matcher(line);
        String comment = "";
        for (int at = from; at < line.length(); at = condition.end()) {
            if (!condition.region(at, line.length()).lookingAt()) {
                throw new UnusableInputException(
                        "expected KEYWORD is|contains|matches|<|> VALUE at \"%s\"; quote a value that has spaces"
                                .formatted(line.substring(at).strip()));
            }
            conditions.add(condition(
                    keyword(condition.group(1), keywords), lower(firstOf(condition, 2)), firstOf(condition, 4)));
            comment = StringUtils.substringAfter(condition.group(7), '#').strip();
        }
        return new Conditions(conditions, comment);
    }

    boolean holdFor(Protocol values) {
        return all.stream().allMatch(condition -> condition.test(values));
    }

    /** One rule a line, by line number; blank lines and those that begin with # are passed over. */
    static <T> Map<Integer, T> byLine(List<String> lines, String kind, Function<String, T> parser) {
        Map<Integer, T> rules = new LinkedHashMap<>();
        for (int number = 1; number <= lines.size(); number++) {
            String line = lines.get(number - 1).strip();
            try {
                if (!line.isEmpty() && !line.startsWith("#")) {
                    rules.put(number, parser.apply(line));
                }
            } catch (UnusableInputException fault) {
                throw new UnusableInputException(kind + " rule " + number + ": " + fault.getMessage(), fault);
            }
        }
        return rules;
    }

    private static Predicate<Protocol> condition(String keyword, String operator, String value) {
        try {
            return switch (operator) {
                case "is" ->
                    protocol -> protocol.text(keyword).equalsIgnoreCase(value)
                            || (value.matches("[0-9]+(\\.[0-9]+)?")
                                    && protocol.number(keyword) == Double.parseDouble(value));
                case "contains" -> protocol -> lower(protocol.text(keyword)).contains(lower(value));
                case "matches" -> {
                    Pattern pattern = Pattern.compile(value, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
                    yield protocol -> pattern.matcher(protocol.text(keyword)).find();
                }
                default -> {
                    double bound = Double.parseDouble(value);
                    yield protocol ->
                            operator.equals("<") ? protocol.number(keyword) < bound : protocol.number(keyword) > bound;
                }
            };
        } catch (PatternSyntaxException failure) {
            throw new UnusableInputException(
                    "\"" + value + "\" is not a regular expression: " + failure.getDescription(), failure);
        } catch (NumberFormatException failure) {
            throw new UnusableInputException("\"" + value + "\" is not a number", failure);
        }
    }

    private static String keyword(String written, List<String> keywords) {
        return keywords.stream()
                .filter(written::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new UnusableInputException("the keyword %s is unknown; the nearest is %s"
                        .formatted(written, nearestKeyword(lower(written), keywords))));
    }

    private static String nearestKeyword(String written, List<String> keywords) {
        LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
        return Collections.min(
                keywords,
                Comparator.comparing((String keyword) -> !lower(keyword).contains(written))
                        .thenComparing(keyword -> distance.apply(lower(keyword), written)));
    }

    private static String firstOf(Matcher match, int group) {
        return match.group(group) != null ? match.group(group) : firstOf(match, group + 1);
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}

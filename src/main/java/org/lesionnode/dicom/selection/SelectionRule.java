package org.lesionnode.dicom.selection;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.lesionnode.dicom.series.Protocol;
import org.lesionnode.volume.UnusableInputException;

/** One line of a site's rules, such as {@code flair if SeriesDescription contains "dark fluid" and EchoTime > 80}. */
public record SelectionRule(Contrast contrast, List<Predicate<Protocol>> conditions) {
    private static final Pattern HEAD = Pattern.compile("(?iU)(flair|t1|t2|ignore)\\s+if\\s");
    // Word processors turn quotation marks into curly ones.
    private static final Pattern CONDITION = Pattern.compile(
            "(?iU)\\s*(\\w+)(?:\\s+(is|contains|matches)\\s+|\\s*([<>])\\s*)"
                    + "(?:[\"\u201C\u201E]([^\"\u201C\u201D]*)[\"\u201C\u201D]|'([^']*)'|([^\\s\"']+))(\\s+and\\s|\\s*$|\\s+#.*$)");

    public static SelectionRule parse(String line) {
        Matcher head = HEAD.matcher(line);
        if (!head.lookingAt()) {
            throw new UnusableInputException("it must begin with \"flair if\", \"t1 if\", \"t2 if\" or \"ignore if\"");
        }
        List<Predicate<Protocol>> conditions = new ArrayList<>();
        Matcher condition = CONDITION.matcher(line);
        for (int at = head.end(); at < line.length(); at = condition.end()) {
            if (!condition.region(at, line.length()).lookingAt()) {
                throw new UnusableInputException(
                        "expected KEYWORD is|contains|matches|<|> VALUE at \"%s\"; quote a value that has spaces"
                                .formatted(line.substring(at).strip()));
            }
            conditions.add(condition(keyword(condition.group(1)), lower(firstOf(condition, 2)), firstOf(condition, 4)));
        }
        String use = head.group(1).toUpperCase(Locale.ROOT);
        return new SelectionRule(use.equals("IGNORE") ? Contrast.OTHER : Contrast.valueOf(use), conditions);
    }

    boolean appliesTo(Protocol protocol) {
        return conditions.stream().allMatch(condition -> condition.test(protocol));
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

    private static String keyword(String written) {
        return Protocol.KEYWORDS.stream()
                .filter(written::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new UnusableInputException("the keyword %s is unknown; the nearest is %s"
                        .formatted(written, nearestKeyword(lower(written)))));
    }

    private static String nearestKeyword(String written) {
        LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
        return Collections.min(
                Protocol.KEYWORDS,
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

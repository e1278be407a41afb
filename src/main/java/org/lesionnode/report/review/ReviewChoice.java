package org.lesionnode.report.review;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.review.Decided;
import org.lesionnode.lesion.review.LesionCandidate;
import org.lesionnode.lesion.review.LesionDecisions;
import org.lesionnode.result.Words;
import org.lesionnode.volume.UnusableInputException;

/**
 * What a reader chooses for one item, as the sign-off's form gives it.
 *
 * @param item counts from one
 */
public record ReviewChoice(int item, ReviewField field, String value) {
    /** The value that takes a decision back. */
    public static final String CLEAR = "clear";

    /** In the order in which an item's choices are applied. */
    public enum ReviewField {
        LOCATION(Stream.of(Location.values()).map(Words::of).toList()),
        STATUS(Stream.of(ChangeStatus.values()).map(Words::of).toList()),
        /** Its value is the number of another item. */
        PART_OF(List.of()),
        OUTLINE(List.of()),
        DECISION(List.of("accept", "reject", "new", "unchanged"));

        @SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
        private final List<String> values;

        ReviewField(List<String> values) {
            this.values = values;
        }

        public String key() {
            return Words.of(this).replace('_', '-');
        }
    }

    public ReviewChoice {
        if (!value.equals(CLEAR)
                && !field.values.contains(value)
                && !(field == ReviewField.PART_OF && value.matches("\\d{1,6}"))) {
            throw new UnusableInputException(field.key() + "-" + item
                    + (field == ReviewField.PART_OF
                            ? " is the number of an item, or clear."
                            : " is one of "
                                    + Stream.concat(field.values.stream(), Stream.of(CLEAR))
                                            .toList() + "."));
        }
    }

    /** The list is that of all items. */
    LesionDecisions applyTo(LesionDecisions made, List<LesionCandidate> all, boolean compared, Decided.Author author) {
        if (value.equals(CLEAR)) {
            return switch (field) {
                case LOCATION -> made.withLocation(null);
                case STATUS -> made.withStatus(null);
                case PART_OF -> made.withPartOf(null);
                case OUTLINE -> made.withOutline(null);
                case DECISION -> made.withLesion(null);
            };
        }
        if (value.equals("accept") || value.equals("reject")) {
            return made.withLesion(author.decides(value.equals("accept"), made.lesion()));
        }
        LesionDecisions accepted = made.rejects() ? made.withLesion(author.decides(true)) : made;
        String constant = value.equals("unchanged") ? ChangeStatus.STABLE.name() : value.toUpperCase(Locale.ROOT);
        if (field == ReviewField.LOCATION) {
            return accepted.withLocation(author.decides(Location.valueOf(constant), made.location()));
        }
        if (field == ReviewField.PART_OF) {
            return accepted.withPartOf(
                    author.decides(all.get(Integer.parseInt(value) - 1).extent().body(), made.partOf()));
        }
        if (!compared) {
            throw new UnusableInputException("Without a comparison, no lesion has a status such as new or unchanged.");
        }
        return accepted.withStatus(author.decides(ChangeStatus.valueOf(constant), made.status()));
    }

    /** The items that it names. */
    IntStream items() {
        return field == ReviewField.PART_OF && !value.equals(CLEAR)
                ? IntStream.of(item, Integer.parseInt(value))
                : IntStream.of(item);
    }

    /** Such as "Rejected: lesion 3, lesion 5. Periventricular: lesion 1." The function names an item. */
    public static String inWords(List<ReviewChoice> choices, IntFunction<String> nameOf) {
        Map<String, List<String>> names = new TreeMap<>();
        choices.stream()
                .sorted(Comparator.comparingInt(ReviewChoice::item))
                .forEach(choice -> names.computeIfAbsent(choice.heading(nameOf), unused -> new ArrayList<>())
                        .add(StringUtils.uncapitalize(nameOf.apply(choice.item))));
        return names.entrySet().stream()
                .map(each -> each.getKey() + ": " + String.join(", ", each.getValue()) + ".")
                .collect(Collectors.joining(" "));
    }

    private String heading(IntFunction<String> nameOf) {
        if (value.equals(CLEAR)) {
            return (field == ReviewField.PART_OF ? "Merge" : StringUtils.capitalize(field.key())) + " taken back";
        }
        if (field == ReviewField.PART_OF) {
            return "Part of " + StringUtils.uncapitalize(nameOf.apply(Integer.parseInt(value)));
        }
        return StringUtils.capitalize(value) + (value.equals("accept") || value.equals("reject") ? "ed" : "");
    }
}

package org.lesionnode.dicom.selection;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lesionnode.volume.UnusableInputException;

/** A site's rules for which studies are analysed, and with which pack. The first that applies decides. */
public final class StudyRules {
    private static final Pattern HEAD = Pattern.compile(
            "(?iU)(?:(skip)|analy[sz]e(?:\\s+with\\s+(?:[\"\u201C\u201E]([^\"\u201C\u201D]+)[\"\u201C\u201D]|(\\S+)))?)\\s+(?:if\\s|otherwise\\s*(?:#.*)?$)");

    public static final StudyRules NONE = parse(List.of());

    /**
     * What the rules say of a study.
     *
     * @param pack empty for the usual one
     * @param reason a sentence that quotes the rule; empty when none applies
     */
    public record Admission(boolean skip, String pack, String reason) {}

    private record StudyRule(String text, boolean skip, String pack, Conditions conditions) {}

    private final Map<Integer, StudyRule> byLine;

    private StudyRules(Map<Integer, StudyRule> byLine) {
        this.byLine = byLine;
    }

    /** Throws {@link UnusableInputException}, naming the rule and its fault. */
    public static StudyRules parse(List<String> lines) {
        return new StudyRules(Conditions.byLine(lines, "Study", StudyRules::ruleOf));
    }

    private static StudyRule ruleOf(String line) {
        Matcher head = HEAD.matcher(line);
        if (!head.lookingAt()) {
            throw new UnusableInputException(
                    "it must begin with \"skip\", \"analyse\" or \"analyse with PACK\", and go on with \"if\" or \"otherwise\"");
        }
        String pack = Objects.toString(head.group(2), Objects.toString(head.group(3), ""));
        return new StudyRule(
                line, head.group(1) != null, pack, Conditions.parse(line, head.end(), StudyFacts.KEYWORDS));
    }

    public List<String> packs() {
        return byLine.values().stream()
                .map(StudyRule::pack)
                .filter(pack -> !pack.isEmpty())
                .distinct()
                .toList();
    }

    /** Nothing skips a study whose analysis is forced. */
    public Admission admit(StudyFacts study, boolean forced) {
        boolean otherPart = !forced && study.isPlainlyNotOfTheHead();
        return byLine.entrySet().stream()
                .filter(rule -> !(forced && rule.getValue().skip())
                        && rule.getValue().conditions().holdFor(study.values()))
                // "analyse otherwise" chooses a pack; it is no wish to analyse knees.
                .filter(rule ->
                        !otherPart || !rule.getValue().conditions().all().isEmpty())
                .findFirst()
                .map(rule -> new Admission(
                        rule.getValue().skip(),
                        rule.getValue().pack(),
                        "Study rule %d: %s"
                                .formatted(rule.getKey(), rule.getValue().text())))
                .orElseGet(() -> new Admission(
                        otherPart,
                        "",
                        otherPart
                                ? "Built-in rule: its descriptions name another body part, and none names the head."
                                : ""));
    }
}

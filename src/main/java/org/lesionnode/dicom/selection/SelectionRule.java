package org.lesionnode.dicom.selection;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lesionnode.dicom.series.Protocol;
import org.lesionnode.volume.UnusableInputException;

/** One line of a site's rules, such as {@code flair if SeriesDescription contains "dark fluid" and EchoTime > 80}. */
public final class SelectionRule {
    /** The comment of the rules that stand for an administrator's choice of series. */
    public static final String BY_HAND = "an administrator's choice";

    private static final Pattern HEAD = Pattern.compile("(?iU)(flair|t1|t2|ignore)\\s+if\\s");

    private final Contrast contrast;
    private final Conditions conditions;

    private SelectionRule(String line) {
        Matcher head = HEAD.matcher(line);
        if (!head.lookingAt()) {
            throw new UnusableInputException("it must begin with \"flair if\", \"t1 if\", \"t2 if\" or \"ignore if\"");
        }
        String use = head.group(1).toUpperCase(Locale.ROOT);
        contrast = use.equals("IGNORE") ? Contrast.OTHER : Contrast.valueOf(use);
        conditions = Conditions.parse(line, head.end(), Protocol.KEYWORDS);
    }

    public static Map<Integer, SelectionRule> byLine(List<String> lines) {
        return Conditions.byLine(lines, "Series", SelectionRule::new);
    }

    boolean isByHand() {
        return conditions.comment().equals(BY_HAND);
    }

    boolean appliesTo(Protocol protocol) {
        return conditions.holdFor(protocol);
    }

    Classification classification(int line) {
        return new Classification(contrast, Classification.Basis.SITE_RULE, isByHand() ? BY_HAND : "site rule " + line);
    }
}

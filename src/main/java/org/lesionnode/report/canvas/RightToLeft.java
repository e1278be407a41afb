package org.lesionnode.report.canvas;

import java.text.Bidi;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Puts Hebrew and Arabic in the order in which they are drawn, and joins Arabic letters. */
final class RightToLeft {
    private static final Pattern LETTER = Pattern.compile("\\x{644}[\\x{622}\\x{623}\\x{625}\\x{627}]|\\P{Mn}");

    private RightToLeft() {}

    static String inDrawingOrder(String text) {
        if (!Bidi.requiresBidi(text.toCharArray(), 0, text.length())) {
            return text;
        }
        Bidi bidi = new Bidi(text, Bidi.DIRECTION_LEFT_TO_RIGHT);
        String[] runs = new String[bidi.getRunCount()];
        byte[] levels = new byte[runs.length];
        for (int at = 0; at < runs.length; at++) {
            String run = text.substring(bidi.getRunStart(at), bidi.getRunLimit(at));
            levels[at] = (byte) bidi.getRunLevel(at);
            runs[at] = levels[at] % 2 == 0 ? run : joined(run).reverse().toString();
        }
        Bidi.reorderVisually(levels, 0, runs, 0, runs.length);
        return String.join("", runs);
    }

    // Vowel marks are left out, as names are usually written.
    private static StringBuilder joined(String run) {
        List<String> letters = new ArrayList<>(List.of(" "));
        LETTER.matcher(run).results().forEach(letter -> letters.add(letter.group()));
        letters.add(" ");
        StringBuilder joined = new StringBuilder();
        for (int at = 1; at < letters.size() - 1; at++) {
            boolean toPrevious = join(letters.get(at - 1), letters.get(at));
            boolean toNext = join(letters.get(at), letters.get(at + 1));
            String form = toPrevious ? (toNext ? "MEDIAL" : "FINAL") : (toNext ? "INITIAL" : "ISOLATED");
            joined.append(Forms.ALL.getOrDefault(letters.get(at) + form, letters.get(at)));
        }
        return joined;
    }

    private static boolean join(String first, String second) {
        return Forms.ALL.containsKey(first + "INITIAL") && Forms.ALL.containsKey(second + "FINAL");
    }

    /** Unicode's presentation forms, by their letters and the word for their place. */
    private static final class Forms {
        static final Map<String, String> ALL = new HashMap<>();

        static {
            Pattern name = Pattern.compile("ARABIC .* (\\w+) FORM");
            IntStream.concat(IntStream.rangeClosed(0xFB50, 0xFBFF), IntStream.rangeClosed(0xFE80, 0xFEFC))
                    .forEach(form -> {
                        Matcher place = name.matcher(String.valueOf(Character.getName(form)));
                        if (place.matches()) {
                            String shape = Character.toString(form);
                            ALL.put(Normalizer.normalize(shape, Normalizer.Form.NFKC) + place.group(1), shape);
                        }
                    });
        }
    }
}

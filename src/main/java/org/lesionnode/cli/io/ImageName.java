package org.lesionnode.cli.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a NIfTI file's name says that it is. */
record ImageName(Path file) {
    private static final Pattern NIFTI = Pattern.compile("(?i)\\.nii(\\.gz)?$");
    private static final Pattern DERIVED =
            word("(brain|lesion)?masks?|seg|segmentation|lesions?|labels?|prob|gt|consensus|part-phase");
    private static final Pattern FLAIR = Pattern.compile("flair");
    private static final Pattern T1 = word("t1w?|t1(ce|c|gd|post)|mprage|uni|unit1");
    private static final Pattern UNI = word("uni|unit1");
    private static final Pattern T2 = word("t2w?");
    private static final Pattern OTHER_AT_THE_END = Pattern.compile("(?<![a-z])(t2w?|pd)$");
    private static final Pattern CONTRAST = word("ce|gd|gad|gado|post|t1(ce|c|gd|post)");

    private static Pattern word(String choices) {
        return Pattern.compile("(?<![a-z])(" + choices + ")(?![a-z])");
    }

    boolean isNifti() {
        String name = file.getFileName().toString();
        return NIFTI.matcher(name).find() && !name.startsWith(".");
    }

    boolean isFlair() {
        return says(FLAIR) && !says(DERIVED);
    }

    boolean isT1() {
        return says(T1) && !says(DERIVED) && !says(OTHER_AT_THE_END);
    }

    boolean isUni() {
        return isT1() && says(UNI);
    }

    boolean isT2() {
        return says(T2) && !says(FLAIR) && !says(DERIVED) && !isT1();
    }

    boolean isAfterContrast() {
        return CONTRAST.matcher(stem().toLowerCase(Locale.ROOT)).find();
    }

    boolean isBids() {
        return stem().matches("sub-[^_]+(_[a-z]+-[^_]+)*_[^_-]+");
    }

    /** Such as {@code run-2}. */
    Set<String> bidsEntities() {
        return Arrays.stream(stem().split("_", -1))
                .filter(part -> part.contains("-"))
                .collect(Collectors.toSet());
    }

    String stem() {
        return NIFTI.matcher(file.getFileName().toString()).replaceFirst("");
    }

    // In BIDS only the suffix names the contrast: the FLAIR of a session "t1" is still a FLAIR.
    private boolean says(Pattern what) {
        String text = stem().toLowerCase(Locale.ROOT);
        if (isBids()) {
            text = text.substring(text.lastIndexOf('_') + 1) + (text.contains("_part-phase") ? " part-phase" : "");
        }
        return what.matcher(text).find();
    }
}

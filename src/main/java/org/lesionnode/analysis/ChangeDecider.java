package org.lesionnode.analysis;

import java.nio.file.Path;
import java.util.function.Function;
import org.lesionnode.Internal;

/** What decides on the changes between two visits. */
@Internal
public sealed interface ChangeDecider {
    /** Any name but "rules" and "paper" is a pack's. */
    static ChangeDecider named(String name, Function<String, Path> folderOfPack) {
        return switch (name) {
            case "rules" -> BuiltInRule.RULES;
            case "paper" -> BuiltInRule.PAPER;
            default -> new JudgePack(folderOfPack.apply(name));
        };
    }

    enum BuiltInRule implements ChangeDecider {
        /** The rule of Schmidt et al. (2019) with the additions that docs/follow-up.md lists. */
        RULES,
        PAPER
    }

    /** The folder of a model pack that finds change. */
    record JudgePack(Path folder) implements ChangeDecider {}
}

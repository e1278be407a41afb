package org.lesionnode.node;

import java.io.IOException;
import org.apache.commons.io.function.IOSupplier;
import org.lesionnode.Causes;
import org.lesionnode.node.files.SafeNames;

/**
 * What one of {@code check}'s tests found.
 *
 * @param remedy what to fix; empty when all is well
 */
public record Verdict(Grade grade, String subject, String finding, String remedy) {
    public enum Grade {
        OK,
        WARNING,
        FAILED
    }

    public static Verdict ok(String subject, String finding) {
        return new Verdict(Grade.OK, subject, finding, "");
    }

    public static Verdict warning(String subject, String finding, String remedy) {
        return new Verdict(Grade.WARNING, subject, finding, remedy);
    }

    public static Verdict failed(String subject, String finding, String remedy) {
        return new Verdict(Grade.FAILED, subject, finding, remedy);
    }

    /** The test's own verdict, or a failure with the cause of what it throws. */
    public static Verdict of(String subject, String remedy, IOSupplier<Verdict> test) {
        try {
            return test.get();
        } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError failure) {
            return failed(subject, SafeNames.oneLine(Causes.of(failure)), remedy);
        }
    }
}

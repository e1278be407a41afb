package org.lesionnode.volume;

/**
 * Input that no retry can fix. The message names the cause for the user, and never holds a patient's name or ID,
 * because it is logged.
 */
public final class UnusableInputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public UnusableInputException(String message) {
        super(message);
    }

    public UnusableInputException(String message, Throwable cause) {
        super(message, cause);
    }
}

package org.lesionnode;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnknownHostException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;

/** A failure's cause in words. Java gives many only as the name of an exception's class. */
public final class Causes {
    private Causes() {}

    public static String of(Throwable failure) {
        if (failure instanceof FileSystemException file && file.getReason() == null) {
            return file.getFile() + ": " + reasonOf(file);
        }
        if (failure instanceof UnknownHostException) {
            return "the host name is unknown";
        }
        if (failure instanceof CharacterCodingException) {
            return "the text is not UTF-8";
        }
        Throwable cause = failure.getCause();
        String message = failure.getMessage();
        // An exception that only wraps another takes that one's class name as its message.
        if (cause != null && (message == null || message.equals(cause.toString()))) {
            return of(cause);
        }
        return message == null || failure instanceof VirtualMachineError ? kindOf(failure) : message;
    }

    /** Without the failure's own message, which may quote a patient's header. */
    public static String kindOf(Throwable failure) {
        if (failure instanceof OutOfMemoryError) {
            return "out of memory; raise -Xmx in JAVA_OPTS";
        }
        return failure instanceof IOException || failure instanceof UncheckedIOException
                ? "a read or write error; check the disk and the log"
                : "an internal error; see the log";
    }

    private static String reasonOf(FileSystemException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (failure instanceof FileAlreadyExistsException) {
            return "a file of that name exists";
        }
        return failure instanceof NotDirectoryException ? "not a folder" : "it cannot be used";
    }
}

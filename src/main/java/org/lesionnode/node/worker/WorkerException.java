package org.lesionnode.node.worker;

import org.jspecify.annotations.Nullable;

/** The worker's fault, so the job is tried again. The message quotes nothing from a study, and may be shown. */
final class WorkerException extends RuntimeException {
    private static final long serialVersionUID = 1;

    WorkerException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}

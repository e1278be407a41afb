package org.lesionnode.dicom;

import java.nio.file.Path;

/** One object that {@link Results} wrote. */
public record ResultFile(ResultKind kind, Path file) {}

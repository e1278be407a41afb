package org.lesionnode.dicom.net;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Somewhere to store instances: by C-STORE or by STOW-RS. */
public interface Archive {
    /** Holds no secret. */
    String address();

    /** Returns if the archive answers and admits us. Nothing is stored. */
    void echo() throws IOException;

    /** Returns once every file is confirmed, and throws {@link SendException} otherwise. */
    void store(List<Path> files) throws IOException;
}

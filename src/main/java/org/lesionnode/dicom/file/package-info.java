/** Reads DICOM files within limits, and writes them. Internal to {@code dicom}: it shows toolkit types. */
@NullMarked
package org.lesionnode.dicom.file;

import org.jspecify.annotations.NullMarked;

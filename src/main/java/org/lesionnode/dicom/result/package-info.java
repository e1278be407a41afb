/** The Segmentations, Structured Reports, captures and PDF that go back. Internal to {@code dicom}. */
@NullMarked
package org.lesionnode.dicom.result;

import org.jspecify.annotations.NullMarked;

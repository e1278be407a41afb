/** The Segmentation and the Structured Reports. Internal to {@code dicom}. */
@NullMarked
package org.lesionnode.dicom.result;

import org.jspecify.annotations.NullMarked;

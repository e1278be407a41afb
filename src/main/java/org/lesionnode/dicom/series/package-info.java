/** Instances, their frames, and the regular stack that they must form. Internal to {@code dicom}. */
@NullMarked
package org.lesionnode.dicom.series;

import org.jspecify.annotations.NullMarked;

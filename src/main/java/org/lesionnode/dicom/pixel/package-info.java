/** Decodes pixel data, in each transfer syntax that the node accepts. Internal to {@code dicom}. */
@NullMarked
package org.lesionnode.dicom.pixel;

import org.jspecify.annotations.NullMarked;

/** The pipeline: a visit's volumes in, findings out. It knows nothing of DICOM or queues. */
@NullMarked
package org.lesionnode.analysis;

import org.jspecify.annotations.NullMarked;

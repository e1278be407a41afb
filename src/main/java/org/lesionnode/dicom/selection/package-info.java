/** Classifies a study's series by contrast, and selects the FLAIR, T1 and T2. */
@Internal
@NullMarked
package org.lesionnode.dicom.selection;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;

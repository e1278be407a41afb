/**
 * From the files of a study to volumes, and from findings to result objects. No toolkit type appears in this
 * package's public signatures, and DICOM's LPS coordinates end here.
 */
@NullMarked
package org.lesionnode.dicom;

import org.jspecify.annotations.NullMarked;

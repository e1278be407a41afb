/** Grids, volumes and masks in one world (RAS, millimetres), what is done to them, and NIfTI files. */
@NullMarked
package org.lesionnode.volume;

import org.jspecify.annotations.NullMarked;

/** Rigid, affine and deformable alignment. The results do not depend on the number of threads. */
@NullMarked
package org.lesionnode.registration;

import org.jspecify.annotations.NullMarked;

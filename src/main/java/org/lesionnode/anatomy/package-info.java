/** The atlas, and what it tells of one patient: where the head lies, the brain, its tissues and regions. */
@NullMarked
package org.lesionnode.anatomy;

import org.jspecify.annotations.NullMarked;

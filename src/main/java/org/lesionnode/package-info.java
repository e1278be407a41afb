/** What every package may use. */
@Internal
@NullMarked
package org.lesionnode;

import org.jspecify.annotations.NullMarked;

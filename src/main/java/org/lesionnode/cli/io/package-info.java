/** The images that commands read, and the folders and progress lines that they write. */
@Internal
@NullMarked
package org.lesionnode.cli.io;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;

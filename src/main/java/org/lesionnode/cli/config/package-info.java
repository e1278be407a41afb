/** Configuration keys and shared flags, and the settings that are made from them. */
@Internal
@NullMarked
package org.lesionnode.cli.config;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;

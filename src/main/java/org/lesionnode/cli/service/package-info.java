/** The commands {@code serve}, {@code worker} and {@code check}. */
@Internal
@NullMarked
package org.lesionnode.cli.service;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;

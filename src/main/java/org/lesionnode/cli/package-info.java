/** The commands, and the wiring of the objects behind them. */
@NullMarked
package org.lesionnode.cli;

import org.jspecify.annotations.NullMarked;

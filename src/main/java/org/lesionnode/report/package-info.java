/** Findings as files for people and programs. */
@NullMarked
package org.lesionnode.report;

import org.jspecify.annotations.NullMarked;

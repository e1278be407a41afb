/** The one-page report. */
@NullMarked
package org.lesionnode.report.page;

import org.jspecify.annotations.NullMarked;

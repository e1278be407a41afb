/** The report, as pages. */
@NullMarked
package org.lesionnode.report.page;

import org.jspecify.annotations.NullMarked;

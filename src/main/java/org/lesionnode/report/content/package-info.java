/** What a visit's reports say, whatever their form, so that the SR and the page cannot disagree. */
@NullMarked
package org.lesionnode.report.content;

import org.jspecify.annotations.NullMarked;

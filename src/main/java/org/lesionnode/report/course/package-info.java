/** The report of a patient's visits for a browser: pictures of change, and the page that holds them. */
@NullMarked
package org.lesionnode.report.course;

import org.jspecify.annotations.NullMarked;

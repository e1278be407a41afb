/** C-ECHO and C-STORE in both directions, with TLS and limits. No type of the toolkit leaves this package. */
@NullMarked
package org.lesionnode.dicom.net;

import org.jspecify.annotations.NullMarked;

/** A small guarded HTTP server and its pages. It knows nothing of studies. */
@NullMarked
package org.lesionnode.node.web;

import org.jspecify.annotations.NullMarked;

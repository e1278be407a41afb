/** The status page, the HTTP API and what an administrator can start from them. */
@Internal
@NullMarked
package org.lesionnode.node.admin;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;

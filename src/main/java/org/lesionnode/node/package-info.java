/** Starts a node or a worker from its settings. The routes in {@code routes/} say what happens to a study, and the subpackages hold their steps.
 *
 * <p>The process may die between any two lines. So every step writes its result durably before it lets go of its input, and may be repeated without effect.
 */
@NullMarked
package org.lesionnode.node;

import org.jspecify.annotations.NullMarked;

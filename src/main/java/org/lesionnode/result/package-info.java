/**
 * A study's one result: its lesions after the comparison and the reader's decisions, and every figure about them. All
 * outputs are drawn from it. docs/result.schema.json describes its JSON.
 */
@Internal
@NullMarked
package org.lesionnode.result;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;

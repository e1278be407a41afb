/** Model packs, run on ONNX Runtime. */
@NullMarked
package org.lesionnode.inference;

import org.jspecify.annotations.NullMarked;

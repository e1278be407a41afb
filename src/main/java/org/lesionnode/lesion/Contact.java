package org.lesionnode.lesion;

/**
 * Whether a lesion touches a region.
 *
 * @param certain false when the scan leaves room for the opposite
 */
record Contact(boolean touches, boolean certain) {}

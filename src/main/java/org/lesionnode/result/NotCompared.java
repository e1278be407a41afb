package org.lesionnode.result;

/**
 * Why there is no comparison, though an earlier study is known of.
 *
 * @param failed whether the node is at fault, so that another attempt may succeed
 */
public record NotCompared(String reason, boolean failed) {}

package org.lesionnode.node.review;

import org.lesionnode.node.files.StudyId;

/**
 * What became of a SEG. The routes branch on the decision: {@code correct}, {@code not-a-correction} or {@code await-images}.
 * The reason stands on the study's page alone, since it may quote the SEG.
 */
public record SegDecision(StudyId study, String decision) {}

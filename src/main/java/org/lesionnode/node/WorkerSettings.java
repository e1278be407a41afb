package org.lesionnode.node;

import org.lesionnode.analysis.Analyser;

/** What analyses a study, and how often it may fail or die at one before the study is given up. */
public record WorkerSettings(Analyser analyser, int attempts) {}

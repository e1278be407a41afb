package org.lesionnode.dicom;

/**
 * What one series is taken for, and why.
 *
 * @param description the scanner's free text, which may name the patient: show it, but never log it
 * @param chosen whether the analysis would use it
 */
public record SeriesVerdict(
        int number, String description, int images, Weighting weighting, boolean chosen, String reason) {}

package org.lesionnode.result;

/**
 * A reader's sign-off.
 *
 * @param reader as it is shown, given names first
 * @param personName as DICOM writes it
 * @param seenVersion the version that the reader saw, from which the signed one differs by their decisions alone; 0 for
 *     a SEG that came before any
 */
public record Signature(String reader, String personName, int seenVersion) {}

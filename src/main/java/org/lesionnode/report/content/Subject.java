package org.lesionnode.report.content;

/** Who was examined, when and on what, as a reader should see it. What the header does not give is empty. */
public record Subject(
        String name, String id, String birthDate, String sex, String studyDate, String accession, String scanner) {}

package org.lesionnode.dicom;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.Period;
import java.util.Optional;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.file.HeaderText;

/** The patient's age on the day of a study. */
final class PatientAge {
    private PatientAge() {}

    /** By the birth date, or else by Patient's Age, which is what an anonymised study keeps. */
    static @Nullable Integer yearsIn(Path file) {
        return DicomFile.skim(file, (header, syntax) -> yearsIn(header)).orElse(null);
    }

    private static Optional<Integer> yearsIn(Attributes header) {
        Examination study = Examination.of(header);
        String born = study.patient().birthDate();
        if (!born.isEmpty() && !study.date().isEmpty()) {
            return Optional.of(Period.between(LocalDate.parse(born), LocalDate.parse(study.date()))
                    .getYears());
        }
        return Optional.of(HeaderText.of(header, Tag.PatientAge))
                .filter(age -> age.matches("[0-9]{1,3}Y"))
                .map(age -> Integer.parseInt(age.replace("Y", "")));
    }
}

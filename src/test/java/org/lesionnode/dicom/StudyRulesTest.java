package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.dicom.selection.StudyRules;
import org.lesionnode.node.TinyStudy;

class StudyRulesTest {
    @TempDir
    Path folder;

    private StudyRules.Admission admit(String header, boolean withFlair, String... rules) throws IOException {
        TinyStudy study = TinyStudy.write(folder, 0);
        Map<String, String> values = new HashMap<>(Map.of("StudyDescription", "", "BodyPartExamined", ""));
        Stream.of(header.split(";", -1))
                .map(pair -> pair.strip().split("=", 2))
                .forEach(pair -> values.put(pair[0], pair[1]));
        Relabel.all(study.files(), values);
        return StudyRules.parse(List.of(rules))
                .admit(
                        Study.read(withFlair ? study.folder() : study.folder().resolve("t1"))
                                .facts("MR1", "NODE"),
                        false);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            StudyDescription=MRI KNEE RT                         | true  | true
            BodyPartExamined=PROSTATE                            | false | true
            RequestedProcedureDescription=IRM du genou           | false | true
            SeriesDescription=t1 sag shoulder                    | false | true
            StudyDescription=MR LWS                              | false | true
            StudyDescription=MR C-SPINE; BodyPartExamined=CSPINE | true  | false
            StudyDescription=MR brain and spine                  | false | false
            StudyDescription=Abdomen; BodyPartExamined=HEAD      | true  | false
            StudyDescription=Hippocampus protocol                | true  | false
            StudyDescription=MS follow-up                        | false | false
            """)
    void byDefaultOnlyWhatIsPlainlyNotOfTheHeadIsSkipped(String header, boolean withFlair, boolean skipped)
            throws IOException {
        assertThat(admit(header, withFlair).skip()).isEqualTo(skipped);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            PatientAge=030M                            | skip if patientage < 3                     | true  | ''
            PatientAge=018Y                            | skip if PatientAge < 18                    | false | ''
            PatientAge=                                | skip if PatientAge < 18                    | false | ''
            PerformedProcedureStepDescription=MS Kopf  | Analyze with “a b” if Procedure contains ms | false | a b
            BodyPartExamined=KNEE                      | analyse if CallingAETitle is MR1           | false | ''
            BodyPartExamined=KNEE                      | analyse with cortical otherwise            | true  | ''
            BodyPartExamined=BRAIN                     | analyse with cortical otherwise # 7 T      | false | cortical
            BodyPartExamined=BRAIN                     | skip otherwise                             | true  | ''
            """)
    void aRuleDecides(String header, String rule, boolean skipped, String pack) throws IOException {
        StudyRules.Admission admission = admit(header, true, rule);

        assertThat(admission.skip()).isEqualTo(skipped);
        assertThat(admission.pack()).isEqualTo(pack);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ignore if PatientAge < 18  | it must begin with
            skip if Age < 18           | the nearest is PatientAge
            skip if PatientAge < young | not a number
            skip if                    | it must begin with
            """)
    void aMalformedRuleIsNamed(String rule, String cause) {
        assertThatThrownBy(() -> StudyRules.parse(List.of("# First", rule)))
                .hasMessageContainingAll("Study rule 2", cause);
    }
}

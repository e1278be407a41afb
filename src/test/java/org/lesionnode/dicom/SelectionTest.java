package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.dicom.Scan.Layout;
import org.lesionnode.volume.UnusableInputException;

class SelectionTest {
    @TempDir
    Path folder;

    static Stream<Arguments> worseFlairs() {
        Layout thin = Layout.AXIAL.withSlices(14, 1.5);
        return Stream.of(
                Arguments.of("has thinner slices", Scan.flair(9, Layout.AXIAL.withSlices(4, 5))),
                Arguments.of("is not a reformat", Scan.flair(9, thin).set("ImageType", "DERIVED", "SECONDARY", "MPR")),
                Arguments.of("is without contrast", Scan.flair(9, thin).set("ContrastBolusAgent", "Gadovist")),
                Arguments.of("is without contrast", Scan.flair(9, thin).set("SeriesDescription", "flair_tra_KM")),
                Arguments.of("is without contrast", Scan.flair(9, thin).set("SeriesDescription", "Ax FLAIR +C")),
                Arguments.of("no lossy compression", Scan.flair(9, thin).set("LossyImageCompression", "01")),
                Arguments.of("filed under the head", Scan.flair(9, thin).set("BodyPartExamined", "CSPINE")),
                Arguments.of("another body part", Scan.flair(9, thin).set("SeriesDescription", "flair_sag_HWS")),
                Arguments.of("slice is missing", Scan.flair(9, thin).without(5)),
                Arguments.of("is later", Scan.flair(2)));
    }

    @ParameterizedTest
    @MethodSource("worseFlairs")
    void theBetterFlairIsChosenAndTheOtherExplained(String reason, Scan worse) {
        List<SeriesVerdict> verdicts = study(Scan.flair(3).set("SeriesDescription", "FLAIR pre contrast"), worse)
                .verdicts();
        assertThat(verdicts)
                .filteredOn(SeriesVerdict::chosen)
                .extracting(SeriesVerdict::number)
                .containsExactly(3);
        assertThat(verdicts)
                .filteredOn(series -> !series.chosen())
                .singleElement()
                .matches(series -> series.reason().contains(reason));
    }

    @Test
    void aWholeBrainIsPreferredToAThinnerSlab() {
        Scan whole = Scan.flair(3, Layout.AXIAL.withSlices(24, 5)).set("PixelSpacing", "12", "12");
        Scan slab = Scan.flair(4).set("PixelSpacing", "1", "1");
        assertThat(study(whole, slab).choose().reasons())
                .singleElement()
                .asString()
                .contains("series 3");
    }

    @Test
    void theFlairAndT1AreReadEachOnItsOwnGrid() {
        ChosenSeries chosen =
                study(Scan.flair(3).enhanced(), Scan.t1(2).without(0)).choose();
        assertThat(chosen.visit().flair().grid().nz()).isEqualTo(7);
        assertThat(chosen.visit().t1().grid().nz()).isEqualTo(6);
        assertThat(chosen.files()).hasSize(7);
        assertThat(chosen.warnings()).isEmpty();
    }

    @Test
    void aT1OfTheSpineOrOfANarrowSlabIsLeftOut() {
        Scan slab = Scan.flair(5, Layout.AXIAL.withSlices(3, 1)).timing(500, 10, 0, 90);
        assertThat(study(Scan.flair(3), Scan.t1(4).set("BodyPartExamined", "TSPINE"), slab)
                        .choose()
                        .visit()
                        .t1())
                .isNull();
    }

    @Test
    void aT1WithAGapIsLeftOutWithAWarning() {
        ChosenSeries chosen = study(Scan.flair(3), Scan.t1(2).without(3)).choose();
        assertThat(chosen.visit().t1()).isNull();
        assertThat(chosen.warnings())
                .singleElement()
                .asString()
                .contains("A T1 could not be used", "1 slice is missing");
    }

    @Test
    void theOnlyT1IsUsedEvenAfterContrastButWithAWarning() {
        assertThat(study(Scan.flair(3), Scan.t1(2).set("SeriesDescription", "T1 post Gd"))
                        .choose()
                        .warnings())
                .containsExactly("The T1 (series 2) seems to be contrast-enhanced.");
    }

    @Test
    void anUnreadableFileIsNamedInAWarning() throws IOException {
        Files.writeString(folder.resolve("lost.dcm"), "nothing");
        assertThat(study(Scan.flair(3)).choose().warnings())
                .singleElement()
                .asString()
                .contains("lost.dcm cannot be read");
    }

    @Test
    void aRefusalSaysWhatTheStudyHoldsWithoutNamingThePatient() {
        assertThatThrownBy(study(Scan.t1(2).set("SeriesDescription", "Mrs Test"))::choose)
                .isInstanceOf(UnusableInputException.class)
                .hasMessage(
                        "The study has no FLAIR of the brain. Series 2: magnetisation-prepared gradient echo (TR 2300, TE 3, TI 900 ms).");
    }

    @Test
    void theOnlyFlairsFaultIsTheCauseOfTheRefusal() {
        assertThatThrownBy(study(Scan.flair(3).without(2), Scan.t1(2))::choose)
                .hasMessageContaining("Series 3 is not one volume: 1 slice is missing");
    }

    @ParameterizedTest
    @CsvSource({"StudyInstanceUID, 2.25.77, 2 different studies", "PatientID, OTHER, 2 different patient IDs"})
    void imagesOfTwoExaminationsAreNeverCombined(String keyword, String value, String cause) {
        Study study = study(Scan.flair(3), Scan.t1(2).set(keyword, value));
        assertThat(study.verdicts()).noneMatch(SeriesVerdict::chosen);
        assertThatThrownBy(study::choose).hasMessageContaining(cause);
    }

    @Test
    void aLateSeriesThatIsNotChosenLeavesTheFingerprintAlone() {
        String before = study(Scan.flair(3)).choose().fingerprint();
        assertThat(study(Scan.flair(4).timing(4000, 100, 0, 90).set("ScanningSequence", "SE"))
                        .choose()
                        .fingerprint())
                .isEqualTo(before);
        assertThat(study(Scan.t1(5)).choose().fingerprint()).isNotEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "flair if SeriesDescription contains \"our own\" and RepetitionTime > 2000",
                "FLAIR IF seriesdescription CONTAINS “Our Own” AND echotime<5",
                "  flair\tif SeriesDescription matches '^our.*[0-9]$'   # since the upgrade",
                "flair if SeriesNumber is 2",
                "flair if RepetitionTime is 2300",
                "ignore if EchoTime > 100\n\n# a comment\nflair if Modality is mr"
            })
    void aSiteRuleOverridesThePhysics(String rules) {
        study(Scan.flair(3), Scan.t1(2).set("SeriesDescription", "Our own 7"));
        assertThat(Study.read(folder, SelectionRules.parse(rules.lines().toList()))
                        .choose()
                        .reasons())
                .singleElement()
                .asString()
                .startsWith("FLAIR (series 2): site rule");
    }

    @Test
    void aRuleAppliesOnlyWhenAllItsConditionsHold() {
        study(Scan.flair(3));
        SelectionRules rules = SelectionRules.parse(List.of("ignore if EchoTime > 100 and MagneticFieldStrength < 3"));
        assertThat(Study.read(folder, rules).verdicts()).singleElement().matches(SeriesVerdict::chosen);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "dwi if EchoTime > 5 | must begin with",
                "flair if Description is x | the nearest is SeriesDescription",
                "flair if EchoTime > 1,5 | is not a number",
                "flair if SeriesDescription matches ( | not a regular expression",
                "flair if SeriesDescription contains dark fluid | quote a value",
                "flair if EchoTime > 5 and | expected KEYWORD"
            })
    void aFaultyRuleIsNamedWithItsFault(String rule, String fault) {
        assertThatThrownBy(() -> SelectionRules.parse(List.of("t1 if EchoTime < 1", rule)))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContainingAll("Series rule 2", fault);
    }

    private Study study(Scan... scans) {
        Stream.of(scans).forEach(scan -> scan.writeTo(folder));
        return Study.read(folder);
    }
}

package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_LEFT;

import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import org.aoju.bus.image.Tag;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.Peers;
import org.lesionnode.dicom.ReaderSeg;
import org.lesionnode.dicom.Relabel;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.result.SeriesNumbers;

/** What the headers of the results say of their origin. */
class DerivedSeriesTest extends WithPhantoms {
    @BeforeEach
    void startWithEveryOutput() throws IOException {
        node.outputs = EnumSet.allOf(ResultKind.class);
        startBoth();
    }

    @Test
    void theRegisteredPriorNamesThePriorsFlairAsItsSource() throws IOException {
        process(first, second);

        assertThat(pacs.objectsOf(second, SeriesNumbers.REGISTERED_PRIOR))
                .isNotEmpty()
                .allSatisfy(image -> assertThat(image.instancesIn(Tag.SourceImageSequence))
                        .isNotEmpty()
                        .isSubsetOf(flairUidsOf(first)));
        Peers.assertValid(pacs.lastOf(second, SeriesNumbers.REGISTERED_PRIOR).file(), "MRImage");
    }

    @Test
    void theRegisteredPriorAndTheSubtractionHaveDerivationCodes() throws IOException {
        process(first, second);

        assertThat(pacs.lastOf(second, SeriesNumbers.REGISTERED_PRIOR).codesIn(Tag.DerivationCodeSequence))
                .contains("DCM 113085");
        assertThat(pacs.lastOf(second, SeriesNumbers.SUBTRACTION).codesIn(Tag.DerivationCodeSequence))
                .contains("DCM 113062");
        Peers.assertValid(pacs.lastOf(second, SeriesNumbers.SUBTRACTION).file(), "MRImage");
    }

    @Test
    void theReportOfAFollowUpListsThePriorsFlairAsOtherEvidence() throws IOException {
        process(first, second);

        PacsObject report = pacs.lastOf(second, SeriesNumbers.SR);
        assertThat(report.instancesIn(Tag.PertinentOtherEvidenceSequence)).containsAll(flairUidsOf(first));
        assertThat(report.dataSet()
                        .getNestedDataset(Tag.PertinentOtherEvidenceSequence)
                        .getString(Tag.StudyInstanceUID))
                .isEqualTo(first.uid());
        Peers.assertValid(report.file(), "ComprehensiveSR");
    }

    @Test
    void noDescriptionIsCutShortWhenACorrectedFollowUpHasWarnings() throws IOException {
        Relabel.all(second.flair(), Map.of("LossyImageCompression", "01"));
        process(first, second);

        sign(second, READER, "subcortical");
        settle();

        assertThat(pacs.objectsOf(second).stream().map(PacsObject::description).distinct())
                .hasSizeGreaterThanOrEqualTo(ResultKind.values().length)
                .allSatisfy(text -> assertThat(text)
                        .hasSizeLessThanOrEqualTo(64)
                        .contains("research", "warnings")
                        .endsWith(")"));
    }

    @Test
    void aReadersNameKeepsItsComponents() throws IOException {
        assertWrittenAsGiven("Reader^One");
    }

    @Test
    void aReadersNameInCyrillicIsWrittenInACharacterSetThatHoldsIt() throws IOException {
        assertWrittenAsGiven("Читатель^Один");
    }

    private void assertWrittenAsGiven(String reader) throws IOException {
        process(first);

        node.send(List.of(ReaderSeg.write(
                first.folder(),
                reader,
                (grid, at) -> PERIVENTRICULAR_LEFT.bright().covers(at))));
        node.awaitCorrection(first, 1, "applied");
        settle();

        PacsObject seg = pacs.lastOf(first, SeriesNumbers.SEG);
        PacsObject report = pacs.lastOf(first, SeriesNumbers.SR);
        assertThat(seg.valuesOf(Tag.ContentCreatorName)).containsExactly(reader);
        assertThat(report.valuesOf(Tag.PersonName)).containsOnly(reader);
        assertThat(report.valuesOf(Tag.PatientName)).containsExactly("Simulated^Patient");
        Peers.assertValid(seg.file(), "Segmentation");
    }

    private static List<String> flairUidsOf(TinyStudy study) {
        return study.flair().stream()
                .map(file -> InstanceIdentity.read(file).sopInstanceUid())
                .toList();
    }
}

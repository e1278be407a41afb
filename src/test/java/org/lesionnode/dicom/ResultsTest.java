package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.lesionnode.dicom.SrItems.items;
import static org.lesionnode.dicom.SrItems.named;
import static org.lesionnode.dicom.SrItems.texts;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.Needs;
import org.lesionnode.dicom.result.JpegCopy;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.Side;
import org.lesionnode.report.content.Prior;
import org.lesionnode.result.Version;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** What viewers and readers need beyond a valid object. */
class ResultsTest {
    @TempDir
    Path folder;

    private ChosenSeries chosen;
    private Findings findings;
    private Attributes seg;
    private Attributes sr;

    @BeforeEach
    void writeResults() throws IOException {
        Scan.flair(2, Spots.LAYOUT)
                .timing(500, 10, 0, 90)
                .set("ContrastBolusAgent", "Gd")
                .writeTo(folder);
        chosen = Study.read(
                        Spots.scan(Spots.LAYOUT).set("AccessionNumber", "A77").writeTo(folder))
                .choose();
        findings = Spots.find(chosen.visit().flair(), "The alignment is poor.");
        List<Path> files = Results.write(chosen, findings, folder.resolve("results"));
        seg = Scan.read(files.get(0));
        sr = Scan.read(files.get(1));
    }

    @Test
    void bothJoinTheSourceStudyEachInASeriesOfItsOwn() {
        for (Attributes result : List.of(seg, sr)) {
            assertThat(Stream.of(Tag.StudyInstanceUID, Tag.PatientID, Tag.AccessionNumber, Tag.StudyDate)
                            .map(result::getString))
                    .containsExactly("2.25.1", "ID-4711", "A77", "20200101");
            assertThat(result.getString(Tag.SeriesDescription)).contains("research use only", "warnings");
        }
        assertThat(List.of(
                        "2.25.32",
                        "2.25.33",
                        seg.getString(Tag.SeriesInstanceUID),
                        sr.getString(Tag.SeriesInstanceUID)))
                .doesNotHaveDuplicates();
        assertThat(seg.getString(Tag.FrameOfReferenceUID)).isEqualTo("2.25.2");
    }

    @Test
    void theSegmentationRefersToTheFlairAlone() {
        assertThat(seg.getSequence(Tag.ReferencedSeriesSequence))
                .extracting(series -> series.getString(Tag.SeriesInstanceUID))
                .containsExactly("2.25.33");
    }

    @Test
    void onlyLocationsWithLesionsHaveSegmentsNumberedWithoutGapsAndColouredApart() {
        List<Attributes> segments = seg.getSequence(Tag.SegmentSequence);
        assertThat(segments)
                .extracting(segment -> segment.getInt(Tag.SegmentNumber, 0) + " " + segment.getString(Tag.SegmentLabel))
                .containsExactly("1 Periventricular lesions", "2 Infratentorial lesions");
        assertThat(segments.get(0).getInts(Tag.RecommendedDisplayCIELabValue))
                .hasSize(3)
                .isNotEqualTo(segments.get(1).getInts(Tag.RecommendedDisplayCIELabValue));
    }

    @Test
    void theReportOpensWithTheDisclaimerAndTheWarnings() {
        assertThat(texts(sr))
                .containsSequence(
                        Findings.DISCLAIMER,
                        "The alignment is poor.",
                        "The T1 (series 2) seems to be contrast-enhanced.");
        assertThat(texts(sr).indexOf(Findings.DISCLAIMER)).isLessThan(texts(sr).indexOf("All lesions"));
    }

    @Test
    void aPostContrastT1FailsItsCheck() {
        assertThat(texts(sr))
                .contains(
                        "Read with caution: 2 warnings.",
                        "Contrast agent: FAILED. The T1 (series 2) seems to be contrast-enhanced.");
    }

    @Test
    void aSegmentHasItsLocationsColourInCieLab() {
        int[] lab = seg.getNestedDataset(Tag.SegmentSequence).getInts(Tag.RecommendedDisplayCIELabValue);
        assertThat(new double[] {lab[0] / 655.35, lab[1] / 257.0 - 128, lab[2] / 257.0 - 128})
                .containsExactly(new double[] {54.2, 43.1, 63.4}, within(0.5));
    }

    @Test
    void theReportGivesItsNumbersInWordsToo() {
        assertThat(texts(sr))
                .contains(String.format(
                        Locale.ROOT,
                        "2 lesions, %.3f ml in all. Periventricular: 1 lesion, %.3f ml. Juxtacortical: none. "
                                + "Subcortical: none. Infratentorial: 1 lesion, %.3f ml.",
                        findings.volumeMm3() / 1000,
                        findings.lesions().get(0).volumeMm3() / 1000,
                        findings.lesions().get(1).volumeMm3() / 1000))
                .contains("Analysed: FLAIR (series 3), T1 (series 2). Input to the lesion model: FLAIR.")
                .contains(Provenance.ALGORITHM_VERSION + ", model spots 1");
    }

    @Test
    void theReportNamesTheMcDonaldAreasButPassesNoVerdict() {
        assertThat(texts(sr))
                .anyMatch(
                        text -> text.contains(
                                "3 mm or more: periventricular, infratentorial. The criteria of 2024 have five areas. The spinal cord and the optic nerves were not assessed"))
                .noneMatch(text -> text.contains("not met"));
    }

    @Test
    void findingSitesModifyTheirGroupAndNoTwoGroupsShareATrackingUid() {
        assertThat(named(sr, "Finding Site"))
                .hasSize(8)
                .allMatch(item -> item.getString(Tag.RelationshipType).equals("HAS CONCEPT MOD"));
        assertThat(named(sr, "Tracking Unique Identifier").map(item -> item.getString(Tag.UID)))
                .hasSize(8)
                .doesNotHaveDuplicates();
    }

    @Test
    void noLesionsGivesAReportThatSaysSoAndNoEmptySegmentation() throws IOException {
        List<Path> files = Results.write(chosen, Spots.find(Volume.zeros(findings.grid())), folder.resolve("none"));
        assertThat(files).containsExactly(folder.resolve("none/sr.dcm"));
        assertThat(texts(Scan.read(files.get(0)))).contains("No lesions were found.");
    }

    @Test
    void theSameInputGivesTheSameUidsAndAnotherModelOthers() throws IOException {
        List<String> first = uidsOf(chosen, findings);
        assertThat(uidsOf(Study.read(folder).choose(), findings))
                .isEqualTo(first)
                .allMatch(uid -> uid.matches("2\\.25\\.[1-9]\\d{30,38}"));
        Provenance other = new Provenance("spots", "1", "abd", List.of("FLAIR"));
        assertThat(uidsOf(chosen, new Findings(findings.grid(), findings.lesions(), other, List.of())))
                .doesNotContainAnyElementsOf(first);
    }

    @Test
    void eachInputOfTheUidsChangesThem() throws IOException {
        Lesion first = findings.lesions().get(0);
        List<Findings> variants = List.of(
                findings,
                by(new Provenance("other", "1", "abc", List.of("FLAIR"))),
                by(new Provenance("spots", "2", "abc", List.of("FLAIR"))),
                by(new Provenance("spots", "1", "abc", List.of("FLAIR", "T1"))),
                with(first),
                with(new Lesion(1, findings.lesions().get(1).blob(), first.location(), first.side())),
                with(new Lesion(1, first.blob(), Location.SUBCORTICAL, first.side())),
                with(new Lesion(1, first.blob(), first.location(), Side.RIGHT)));
        List<String> uids = new ArrayList<>();
        for (Findings variant : variants) {
            uids.addAll(uidsOf(chosen, variant));
        }
        for (String keyword : List.of("PatientID", "StudyInstanceUID", "PatientName", "AccessionNumber")) {
            Relabel.all(chosen.files(), Map.of(keyword, "2.25.99"));
            Path flair = Files.createTempDirectory(folder, "relabelled");
            FileUtils.copyToDirectory(chosen.files().stream().map(Path::toFile).toList(), flair.toFile());
            uids.addAll(uidsOf(Study.read(flair).choose(), findings));
        }

        assertThat(uids).doesNotHaveDuplicates();
    }

    @Test
    void everyResultNamesTheVersionOfTheBuild() throws IOException {
        String version = Files.readString(Path.of("pom.xml")).split("</?version>", 3)[1];

        assertThat(Stream.of(seg, sr).map(result -> result.getString(Tag.SoftwareVersions)))
                .containsOnly(version);
    }

    private Findings by(Provenance provenance) {
        return new Findings(findings.grid(), findings.lesions(), provenance, findings.warnings());
    }

    private Findings with(Lesion only) {
        return new Findings(findings.grid(), List.of(only), findings.provenance(), findings.warnings());
    }

    @Test
    void issuersTheTimeZoneAndTheRequestAreCopiedAndTheResultsDatedInThatZone() throws IOException {
        Scan scan = Spots.scan(Spots.LAYOUT)
                .set("AccessionNumber", "A77")
                .set("TimezoneOffsetFromUTC", "+0530")
                .each(image -> {
                    Attributes issuer = new Attributes();
                    Scan.set(issuer, "LocalNamespaceEntityID", "RIS");
                    image.newSequence(Tag.IssuerOfAccessionNumberSequence, 1).add(issuer);
                    Attributes request = new Attributes();
                    Scan.set(request, "RequestedProcedureID", "RP1");
                    image.newSequence(Tag.RequestAttributesSequence, 1).add(request);
                });
        ChosenSeries ordered =
                Study.read(scan.writeTo(folder.resolve("ordered"))).choose();

        Results made = Results.of(ordered, ordered.visit().flair(), findings, Prior.NONE, Results.EmptyFrames.KEEP);
        Version first = new Version(1, Instant.parse("2030-01-01T20:00:00Z"), "", null);
        List<ResultFile> files = made.issuedAs(made.result().issuedAs(first, null, ""))
                .write(EnumSet.of(ResultKind.SEG, ResultKind.SR, ResultKind.PDF), folder.resolve("out"));

        for (ResultFile file : files) {
            Attributes result = Scan.read(file.file());
            assertThat(Stream.of(
                                    Tag.SeriesDate,
                                    Tag.SeriesTime,
                                    Tag.ContentDate,
                                    Tag.ContentTime,
                                    Tag.TimezoneOffsetFromUTC)
                            .map(result::getString))
                    .containsExactly("20300102", "013000.000", "20300102", "013000.000", "+0530");
            assertThat(result.getNestedDataset(Tag.IssuerOfAccessionNumberSequence)
                            .getString(Tag.LocalNamespaceEntityID))
                    .isEqualTo("RIS");
            assertThat(result.getNestedDataset(
                                    file.kind() == ResultKind.SR
                                            ? Tag.ReferencedRequestSequence
                                            : Tag.RequestAttributesSequence)
                            .getString(Tag.RequestedProcedureID))
                    .isEqualTo("RP1");
        }
        Peers.assertValid(files.get(0).file(), "Segmentation");
        Peers.assertValid(files.get(1).file(), "ComprehensiveSR");
    }

    @Test
    void theJpegOfAnOverlayIsValidSmallAndKeepsItsOutlines() throws IOException {
        Path overlay = Spots.writeAll(chosen, findings, Prior.NONE, folder.resolve("all"))
                .get("overlay-0012.dcm");

        Path jpeg = JpegCopy.write(overlay, folder.resolve("jpeg"));

        Peers.assertValid(jpeg, "SCImage");
        assertThat(Files.size(jpeg)).isLessThan(Files.size(overlay) / 5);
        Peers.run(Needs.program("dcmdjpeg"), jpeg, folder.resolve("decoded"));
        byte[] before = Scan.read(overlay).getBytes(Tag.PixelData);
        byte[] after = Scan.read(folder.resolve("decoded")).getBytes(Tag.PixelData);
        IntUnaryOperator redness = at -> (before[at] & 0xFF) - (before[at + 2] & 0xFF);
        assertThat(IntStream.range(0, before.length / 3)
                        .map(at -> 3 * at)
                        .filter(at -> redness.applyAsInt(at) > 150)
                        .mapToDouble(
                                at -> ((after[at] & 0xFF) - (after[at + 2] & 0xFF)) / (double) redness.applyAsInt(at))
                        .average()
                        .orElseThrow())
                .as("the share of their colour that the outlines keep")
                .isGreaterThan(0.85);
    }

    @Test
    void aRefusalGivesItsReasonAndNoNumber() throws IOException {
        Attributes refusal = Scan.read(Results.writeRefusal(Study.read(folder), "No head was found.", folder));
        assertThat(texts(refusal)).contains("No head was found.", Findings.DISCLAIMER);
        assertThat(items(refusal))
                .noneMatch(item -> item.getString(Tag.ValueType).equals("NUM"));
        assertThat(refusal.getString(Tag.SeriesDescription)).contains("NOT ANALYSED");
        assertThat(refusal.getString(Tag.StudyInstanceUID)).isEqualTo("2.25.1");
    }

    @Test
    void ourOwnResultsAreKnownWhenTheyComeBack() throws IOException {
        Path refusal = Results.writeRefusal(Study.read(folder), "No head was found.", folder);
        assertThat(List.of(refusal, folder.resolve("results/seg.dcm"), folder.resolve("results/sr.dcm")))
                .allMatch(file -> InstanceIdentity.read(file).ownResult());
        assertThat(chosen.files()).noneMatch(file -> InstanceIdentity.read(file).ownResult());
    }

    @Test
    void findingsOnAnotherGridAreNeverDrawn() {
        Findings moved = Spots.find(chosen.visit().flair().movedBy(Affine.translation(new Vec3(1, 0, 0))));
        assertThatIllegalArgumentException().isThrownBy(() -> Results.write(chosen, moved, folder));
    }

    private List<String> uidsOf(ChosenSeries series, Findings found) throws IOException {
        List<String> uids = new ArrayList<>();
        for (Path file : Results.write(series, found, folder.resolve("again"))) {
            InstanceIdentity identity = InstanceIdentity.read(file);
            uids.addAll(List.of(identity.sopInstanceUid(), identity.seriesInstanceUid()));
        }
        return uids;
    }
}

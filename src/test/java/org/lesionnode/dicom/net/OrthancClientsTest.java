package org.lesionnode.dicom.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.Dcmtk;
import org.lesionnode.Loopback;
import org.lesionnode.Orthanc;
import org.lesionnode.dicom.Examination;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.Relabel;
import org.lesionnode.node.TinyStudy;

/** Queries, retrievals and STOW-RS against a real PACS. */
class OrthancClientsTest {
    private static final AeTitle TITLE = new AeTitle("LESIONNODE");
    private static final Duration PATIENCE = Duration.ofMinutes(4);

    @TempDir
    static Path folder;

    private static Orthanc orthanc;
    private static TinyStudy study;
    private static QueryClient query;

    @BeforeAll
    static void fillThePacs() throws IOException {
        orthanc = Orthanc.withDicomWeb(folder.resolve("orthanc"));
        study = TinyStudy.write(folder, 1);
        orthanc.upload(study.files());
        query = new QueryClient(new StoreClient(TITLE, Peer.parse(orthanc.address()), null, PATIENCE));
    }

    @AfterAll
    static void stopIt() {
        if (orthanc != null) {
            orthanc.close();
        }
    }

    @Test
    void theTestsPacsListensOnLoopbackAlone() throws IOException {
        for (int port : List.of(orthanc.dicomPort(), orthanc.httpPort())) {
            assertThat(Dcmtk.run("ss", List.of("-Hltn", "sport = :" + port))
                            .output()
                            .lines())
                    .singleElement()
                    .asString()
                    .contains("127.0.0.1:" + port);
        }
    }

    @Test
    void aQueryFindsOnlyThatPatientsStudiesThoughTheIdHoldsAWildcardOrAnAccent() throws IOException {
        TinyStudy accented = TinyStudy.write(folder, 2);
        Relabel.all(accented.flair(), Map.of("PatientID", "Ü-7", "StudyDate", "20190203", "StudyTime", "0815"));
        orthanc.upload(accented.flair().subList(0, 1));

        assertThat(query.mrStudiesOf("PATIENT-1"))
                .extracting(Examination::studyUid)
                .containsExactly(study.uid());
        assertThat(query.mrStudiesOf("PATIENT-*")).isEmpty();
        assertThat(query.mrStudiesOf("Ü-7"))
                .extracting(Examination::date, Examination::time)
                .containsExactly(tuple("2019-02-03", "08:15:00"));
    }

    @Test
    void aSeriesComesWholeByCGet() throws IOException {
        List<QueryClient.SeriesMatch> series = query.mrSeriesOf(study.uid());
        List<String> received = new CopyOnWriteArrayList<>();
        Receiver keeping = instance -> {
            Path file = Files.createTempFile(folder, "got", ".dcm");
            try (OutputStream out = Files.newOutputStream(file)) {
                instance.writeTo(out);
            }
            received.add(InstanceIdentity.read(file).seriesInstanceUid());
        };

        assertThat(query.get(study.uid(), series.get(0).uid(), keeping, 1 << 20))
                .isTrue();

        assertThat(series).extracting(QueryClient.SeriesMatch::instances).containsExactly(16, 16);
        assertThat(received).hasSize(16).containsOnly(series.get(0).uid());
    }

    @Test
    void aMoveToAnAddressWhereNobodyListensIsNotReportedAsWhole() throws IOException {
        orthanc.knowNodeAt(Loopback.freePort());

        assertThat(query.move(study.uid(), query.mrSeriesOf(study.uid()).get(0).uid()))
                .isFalse();
    }

    @Test
    void filesAreStoredByStowAndATestStoresNothing() throws IOException {
        StowClient stow = new StowClient(StowClient.parse(orthanc.dicomWeb() + "/studies/"), null, null, PATIENCE);
        int before = orthanc.instanceCount();

        stow.echo();
        stow.store(TinyStudy.write(folder, 3).flair());

        assertThat(orthanc.instanceCount()).isEqualTo(before + TinyStudy.SLICES);
    }

    @Test
    void aUrlThatIsNotTheDicomWebRootIsNamedAsTheCause() {
        StowClient stow = new StowClient(StowClient.parse(orthanc.dicomWeb() + "/wrong"), null, null, PATIENCE);

        assertThatThrownBy(stow::echo).hasMessageContaining("not its DICOMweb root");
        assertThatThrownBy(() -> stow.store(study.t1())).hasMessageContaining("not its DICOMweb root");
    }
}

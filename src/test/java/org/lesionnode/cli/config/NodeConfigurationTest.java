package org.lesionnode.cli.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.node.DeliverySettings;
import org.lesionnode.node.Destination;
import org.lesionnode.node.NodeSettings;
import org.lesionnode.volume.UnusableInputException;

class NodeConfigurationTest {
    @TempDir
    Path folder;

    @Test
    void destinationsComeFromTheFileAndTheEnvironmentWithTheirOwnOutputs() throws IOException {
        Configuration keys = read("""
                pacs: {address: "PACS@127.0.0.1:104"}
                destinations:
                  Research_2:
                    address: https://127.0.0.1:8443/dicom-web/
                    outputs: SEG, change_seg
                    user: node
                """)
                .withEnvironment(Map.of(
                        "LESIONNODE_DESTINATIONS_RESEARCH_2_PASSWORD", "secret",
                        "LESIONNODE_DESTINATIONS_WARD_ADDRESS", "WARD@127.0.0.1:105",
                        "LESIONNODE_DESTINATIONS_WARD_TIMEOUT_SECONDS", "7",
                        "LESIONNODE_DESTINATIONS_WARD_OUTPUTS", "pdf"));

        DeliverySettings delivery = new NodeConfiguration(keys).node().delivery();

        assertThat(delivery.all())
                .extracting(Destination::name, Destination::protocol, each -> String.join(" ", each.outputKeys()))
                .containsExactly(
                        tuple(
                                "pacs",
                                "C-STORE",
                                "seg change-seg sr pdf report-image overlay registered-prior subtraction"),
                        tuple("research-2", "STOW-RS", "seg change-seg"),
                        tuple("ward", "C-STORE", "pdf"));
        assertThat(delivery.destinations().get("ward").timeout()).hasSeconds(7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"config/lesion-node.yaml", "src/test/released/catalogue-0-config.yaml"})
    void aCopyOfTheDefaultsIsAConfigurationThatOpensNoMorePortsAndCallsNobody(Path copy) {
        NodeSettings settings = new NodeConfiguration(Configuration.defaults().withFile(copy)).node();

        assertThat(settings.web().url(settings.httpPort())).isEqualTo("http://127.0.0.1:8080/");
        assertThat(settings.delivery().all()).isEmpty();
        assertThat(settings.followUp().archive()).isNull();
    }

    @Test
    void theMp2ragePackDecidesWhichSeriesAreWantedAndANodeWithoutAWorkerNeedsNoPack() throws IOException {
        assertThat(new NodeConfiguration(read("analysis.mp2rage-model: default"))
                        .node()
                        .studies()
                        .wanted()
                        .prefersMp2rage())
                .isTrue();
        assertThat(new NodeConfiguration(read("{analysis.model: elsewhere, worker.enabled: no}"))
                        .node()
                        .studies()
                        .wanted())
                .isEqualTo(WantedSeries.USUAL);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            http.address: 0.0.0.0                                          | needs a password
            http.hosts: [node.example]                                     | needs a password
            {http.hosts: "node.example:80", http.password: hunter2}        | names alone
            http.tls: true                                                 | tls.certificate
            follow-up.retrieve: get                                        | set follow-up.archive or pacs.address
            follow-up.retrieve: yes                                        | off, get or move
            {pacs.address: "A@b:1", pacs.outputs: [seg, jpeg]}             | jpeg is not a known output
            {pacs.address: "A@b:1", pacs.outputs: []}                      | nothing would be sent
            {pacs.address: "A@b:1", pacs.token: hunter2}                   | DICOMweb URL only
            pacs.address: https://me:hunter2@b/dicom-web                   | a key of its own
            {pacs.address: "https://b", pacs.token: Bearer hunter2}        | leave out the word Bearer
            {pacs.address: "http://b", pacs.tls: true}                     | https://
            destinations.ward.outputs: pdf                                 | destinations.ward.address
            destinations.ward.adress: A@b:1                                | the nearest is destinations.<name>.address
            destinations.address: A@b:1                                    | under destinations comes a name
            destinations.<name>.address: A@b:1                             | under destinations comes a name
            destinations.pacs.address: A@b:1                               | choose another
            """)
    void aSettingThatCannotWorkIsNamedWithoutItsSecret(String text, String message) {
        assertThatThrownBy(() -> new NodeConfiguration(read(text)).node())
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2");
    }

    private Configuration read(String text) throws IOException {
        return Configuration.defaults().withFile(Files.writeString(folder.resolve("site.yaml"), text));
    }
}

package org.lesionnode.cli.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.volume.UnusableInputException;

class ConfigurationTest {
    @TempDir
    Path folder;

    @Test
    void flagsOverrideTheEnvironmentWhichOverridesTheFileWhichOverridesTheDefaults() throws IOException {
        Configuration configuration = read("dicom: {port: 1, ae-title: FILE, quiet-seconds: 1}")
                .withEnvironment(Map.of("LESIONNODE_DICOM_PORT", "2", "LESIONNODE_DICOM_AE_TITLE", "ENVIRONMENT"))
                .with("dicom.port", 3)
                .with("dicom.ae-title", null);

        assertThat(configuration.text("dicom.port")).isEqualTo("3");
        assertThat(configuration.text("dicom.ae-title")).isEqualTo("ENVIRONMENT");
        assertThat(configuration.text("dicom.quiet-seconds")).isEqualTo("1");
        assertThat(configuration.text("http.port")).isEqualTo("8080");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16LE,false", "UTF-16BE,true", "UTF-16BE,false"})
    void aFileIsReadAsWindowsSavesIt(Charset charset, boolean byteOrderMark) throws IOException {
        String text = "Storage:\r\n  FOLDER: Röntgen \r\nDICOM:\r\n  AE_Title: 007\r\n  tls: Yes\r\npacs:\r\n";
        Configuration configuration = read((byteOrderMark ? "\uFEFF" : "") + text, charset);

        assertThat(configuration.text("storage.folder")).isEqualTo("Röntgen");
        assertThat(configuration.text("dicom.ae-title")).isEqualTo("007");
        assertThat(configuration.isOn("dicom.tls")).isTrue();
    }

    @Test
    void aLegacyCodePageIsNotGuessed() {
        assertThatThrownBy(() -> read("storage: {folder: Röntgen}", StandardCharsets.ISO_8859_1))
                .hasMessageContaining("save it as UTF-8");
    }

    @Test
    void aListIsWrittenInYamlOrWithSemicolons() throws IOException {
        String key = "dicom.allowed-callers";

        assertThat(read(key + ": [A, B]").list(key, String::valueOf)).containsExactly("A", "B");
        assertThat(read(key + ": A; B;").list(key, String::valueOf)).containsExactly("A", "B");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dicom: {aetitel: X}                 | line 1: dicom.aetitel is not a known key; the nearest is dicom.ae-title
            quiet-seconds: 5                    | the nearest is dicom.quiet-seconds
            storage: {retention: 5}             | the nearest is storage.retention-days
            pacs: A@B:1                         | the nearest is pacs.
            {dicom: {port: 1}, dicom.port: 2}   | dicom.port is set twice
            port=104                            | write `key: value`
            dicom: {port: 1                     | line 1 is not YAML
            dicom: {port: 70000}                | line 1): 70000 is not a whole number from 0 to 65535
            dicom: {port: [1, 2]}               | one value, not a list
            dicom: {port: }                     | it needs a value
            """)
    void aMistakeIsNamedWithItsLine(String text, String message) {
        assertThatThrownBy(() -> read(text).integer("dicom.port", 0, 65535))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aSyntaxErrorDoesNotQuoteAPassword() {
        assertThatThrownBy(() -> read("broker:\n\tpassword: hunter2"))
                .hasMessageContaining("line 2")
                .hasMessageNotContaining("hunter2");
    }

    private Configuration read(String text) throws IOException {
        return read(text, StandardCharsets.UTF_8);
    }

    private Configuration read(String text, Charset charset) throws IOException {
        return Configuration.defaults().withFile(Files.writeString(folder.resolve("site.yaml"), text, charset));
    }

    @Test
    void theManualNamesEveryKey() throws IOException {
        String manual = Files.readString(Path.of("docs/configuration.md"));

        assertThat(ConfigurationFile.read(Path.of("config/lesion-node.yaml")).keySet())
                .isNotEmpty()
                .allSatisfy(key -> assertThat(manual).contains("`" + key + "`"));
    }
}

package org.lesionnode;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A real PACS, on free ports of loopback. It admits only known titles. */
public final class Orthanc implements AutoCloseable {
    public static final String AE_TITLE = "ORTHANC";

    private static final ObjectMapper JSON = new ObjectMapper();

    private final int dicomPort = Loopback.freePort();
    private final int httpPort = Loopback.freePort();
    private final Process process;

    /** Starts it in a folder of its own, to be called by LESIONNODE, STORESCU or ECHOSCU. */
    public Orthanc(Path folder) throws IOException {
        this(folder, Map.of());
    }

    /** With the DICOMweb plug-in, at {@link #dicomWeb()}. */
    public static Orthanc withDicomWeb(Path folder) throws IOException {
        Path plugIn = Needs.file("/usr/share/orthanc/plugins/libOrthancDicomWeb.so");
        return new Orthanc(folder, Map.of("Plugins", List.of(plugIn.toString())));
    }

    /** With more of Orthanc's own settings. */
    public Orthanc(Path folder, Map<String, Object> more) throws IOException {
        String program = Needs.program("Orthanc");
        Files.createDirectories(folder);
        Path configuration = folder.resolve("orthanc.json");
        Map<String, Object> settings = configuration(folder);
        settings.putAll(more);
        JSON.writeValue(configuration.toFile(), settings);
        Path log = folder.resolve("orthanc.log");
        ProcessBuilder builder = LoopbackOnly.confine(new ProcessBuilder(program, configuration.toString()));
        builder.environment().put("TCP_NODELAY", "1");
        process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        Loopback.await("Orthanc's start")
                .until(() -> !process.isAlive() || Files.readString(log).contains("Orthanc has started"));
        if (!process.isAlive()) {
            throw new IOException("Orthanc did not start:\n" + Files.readString(log));
        }
    }

    private Map<String, Object> configuration(Path folder) {
        Map<String, Object> callers = new HashMap<>();
        for (String title : List.of("LESIONNODE", "STORESCU", "ECHOSCU")) {
            callers.put(title, List.of(title, Loopback.HOST, dicomPort));
        }
        Map<String, Object> settings = new HashMap<>();
        settings.put("StorageDirectory", folder.resolve("storage").toString());
        settings.put("IndexDirectory", folder.resolve("storage").toString());
        settings.put("SyncStorageArea", true);
        settings.put("DicomAet", AE_TITLE);
        settings.put("DicomPort", dicomPort);
        settings.put("DicomModalities", callers);
        settings.put("DicomAlwaysAllowEcho", false);
        settings.put("DicomAlwaysAllowStore", false);
        settings.put("DicomCheckModalityHost", true);
        settings.put("HttpPort", httpPort);
        settings.put("HttpThreadsCount", 4);
        settings.put("RemoteAccessAllowed", false);
        return settings;
    }

    public int dicomPort() {
        return dicomPort;
    }

    public int httpPort() {
        return httpPort;
    }

    public String dicomWeb() {
        return "http://" + Loopback.HOST + ":" + httpPort + "/dicom-web";
    }

    /** Tells it where LESIONNODE listens, for C-MOVE. */
    public void knowNodeAt(int port) {
        String address = "[\"LESIONNODE\", \"%s\", %s]".formatted(Loopback.HOST, port);
        change(Loopback.request(httpPort, "/modalities/LESIONNODE").PUT(HttpRequest.BodyPublishers.ofString(address)));
    }

    public void upload(List<Path> files) throws IOException {
        for (Path file : files) {
            change(Loopback.request(httpPort, "/instances").POST(HttpRequest.BodyPublishers.ofFile(file)));
        }
    }

    private static void change(HttpRequest.Builder request) {
        HttpResponse<String> answer = Loopback.send(request, HttpResponse.BodyHandlers.ofString());
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    }

    /** As {@code --pacs} takes it. */
    public String address() {
        return AE_TITLE + "@" + Loopback.HOST + ":" + dicomPort;
    }

    /** The answer of its REST API. */
    public JsonNode get(String path) throws IOException {
        return JSON.readTree(Loopback.get(httpPort, path).body());
    }

    public int instanceCount() throws IOException {
        return get("/statistics").get("CountInstances").asInt();
    }

    /** Saves the instances of one modality, such as SEG or SR. */
    public List<Path> download(String modality, Path folder) throws IOException {
        Files.createDirectories(folder);
        List<Path> files = new ArrayList<>();
        for (JsonNode series : get("/series?expand")) {
            if (series.at("/MainDicomTags/Modality").asText().equals(modality)) {
                for (JsonNode id : series.get("Instances")) {
                    files.add(Loopback.send(
                                    Loopback.request(httpPort, "/instances/" + id.asText() + "/file"),
                                    HttpResponse.BodyHandlers.ofFile(folder.resolve(id.asText() + ".dcm")))
                            .body());
                }
            }
        }
        return files;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}

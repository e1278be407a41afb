package org.lesionnode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A real PACS, on free ports. It cannot bind to one address, so it admits only known titles from loopback. */
public final class Orthanc implements AutoCloseable {
    public static final String AE_TITLE = "ORTHANC";

    private static final ObjectMapper JSON = new ObjectMapper();

    private final int dicomPort = Loopback.freePort();
    private final int httpPort = Loopback.freePort();
    private final Process process;

    /** Starts it in a folder of its own, to be called by LESIONNODE, STORESCU or ECHOSCU. */
    public Orthanc(Path folder) throws IOException {
        String program = Needs.program("Orthanc");
        Files.createDirectories(folder);
        Path configuration = folder.resolve("orthanc.json");
        JSON.writeValue(configuration.toFile(), configuration(folder));
        Path log = folder.resolve("orthanc.log");
        ProcessBuilder builder = new ProcessBuilder(program, configuration.toString());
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

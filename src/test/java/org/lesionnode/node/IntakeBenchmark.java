package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.function.IORunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.Dcmtk;
import org.lesionnode.Loopback;
import org.lesionnode.Orthanc;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/**
 * Run with {@code mvn -q -Dtest=IntakeBenchmark test}; {@code -Dshrink=10} is a quick check. The node is a process with
 * the launcher's heap, and a threshold stands in for the analysis. Nothing is asserted about time.
 */
class IntakeBenchmark {
    private static final int SHRINK = Integer.getInteger("shrink", 1);
    private static final int ROUNDS = 5;
    private static final int SENDERS = 20;
    private static final int NEVER_QUIET_SECONDS = 3600;

    @TempDir
    Path folder;

    private final int port = Loopback.freePort();
    private final int httpPort = Loopback.freePort();
    private TestPacs pacs;
    private Child node;
    private int patients;

    @BeforeEach
    void startPacs() throws IOException {
        pacs = new TestPacs(folder.resolve("pacs")).start();
    }

    @AfterEach
    void stop() throws IOException {
        node.close();
        pacs.close();
    }

    @Test
    void intakeAgainstOrthanc() throws IOException {
        startNode(NEVER_QUIET_SECONDS);
        int slices = 180 / SHRINK;
        try (Orthanc orthanc = new Orthanc(folder.resolve("orthanc"))) {
            double[] ours = new double[ROUNDS];
            double[] theirs = new double[ROUNDS];
            for (int round = 0; round < ROUNDS; round++) {
                List<Path> study = List.of(study(256, slices, slices));
                ours[round] = 2 * slices / seconds(() -> send(study, "LESIONNODE", port));
                theirs[round] = 2 * slices / seconds(() -> send(study, Orthanc.AE_TITLE, orthanc.dicomPort()));
            }
            report("One sender, first study: %.0f instances/s, Orthanc %.0f", ours[0], theirs[0]);
            compare("One sender, median of " + ROUNDS + " studies", median(ours), median(theirs));

            List<Path> studies = new ArrayList<>();
            for (int sender = 0; sender < SENDERS; sender++) {
                studies.add(study(256, slices / 6, slices / 6));
            }
            int together = SENDERS * 2 * (slices / 6);
            compare(
                    SENDERS + " senders at once",
                    together / seconds(() -> send(studies, "LESIONNODE", port)),
                    together / seconds(() -> send(studies, Orthanc.AE_TITLE, orthanc.dicomPort())));

            int sent = ROUNDS * 2 * slices + together;
            assertThat(orthanc.instanceCount()).isEqualTo(sent);
            try (Stream<Path> files = Files.walk(folder.resolve("data/studies"))) {
                long stored = files.filter(Files::isRegularFile).count();
                report("Sent %d instances; %d are on disk", sent, stored);
                assertThat(stored).isEqualTo(sent);
            }
        }
    }

    @Test
    void memoryOverAHundredStudies() throws IOException {
        startNode(0);
        int total = 100 / SHRINK;
        for (int count = 1; count <= total; count++) {
            Path study = study(256, 24, 24);
            send(List.of(study), "LESIONNODE", port);
            FileUtils.deleteDirectory(study.toFile());
            if (count % (total / 5) == 0) {
                awaitResults(count);
                reportMemory(count);
            }
        }
    }

    @Test
    void tenThousandInstancesAgainstOneThousand() throws IOException {
        startNode(0);
        millisPerInstance(1000 / SHRINK, "warm-up");
        double small = millisPerInstance(1000 / SHRINK, "measured");
        double large = millisPerInstance(10_000 / SHRINK, "measured");
        report("Cost per instance, large study over small: %.2f", large / small);
    }

    /** All of the study is chosen, so all of it passes the broker and the worker. */
    private double millisPerInstance(int instances, String remark) throws IOException {
        List<Path> study = List.of(study(64, 20, instances - 20));
        double intake = 1000 * seconds(() -> send(study, "LESIONNODE", port)) / instances;
        double rest = 1000 * seconds(() -> awaitResults(patients)) / instances;
        report("%d instances (%s): %.2f ms each to receive, %.2f ms each to results", instances, remark, intake, rest);
        return intake + rest;
    }

    private void startNode(int quietSeconds) throws IOException {
        var settings = Map.of(
                "data", folder.resolve("data"),
                "pacs", pacs.address,
                "port", port,
                "httpPort", httpPort,
                "quietSeconds", quietSeconds);
        node = new Child("node", folder, settings, List.of("@jvm.options")).await(ChildMain.READY);
    }

    private Path study(int width, int flairSlices, int t1Slices) throws IOException {
        Path study = folder.resolve("study-" + ++patients);
        SimulatedStudy.write(noise(width, flairSlices), noise(width, t1Slices), study, "PATIENT-" + patients);
        return study;
    }

    private static Volume noise(int width, int slices) {
        Grid grid = Grid.upright(width, width, slices, 4, Vec3.ZERO);
        Random random = new Random(1);
        Volume volume = Volume.zeros(grid);
        for (int index = 0; index < grid.voxelCount(); index++) {
            volume.values()[index] = random.nextInt(100);
        }
        volume.values()[grid.index(width / 2, width / 2, slices / 2)] = 1000;
        return volume;
    }

    private static void send(List<Path> studies, String title, int port) throws IOException {
        List<Process> senders = new ArrayList<>();
        for (Path study : studies) {
            senders.add(Dcmtk.command("storescu", List.of("-R", "+sd", "+r", "-aec", title, Loopback.HOST, port, study))
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start());
        }
        assertThat(senders).allMatch(sender -> sender.onExit().join().exitValue() == 0);
    }

    private void awaitResults(int studies) {
        Loopback.await("a SEG and an SR for each study").until(() -> pacs.copies.size() == 2 * studies);
    }

    private void reportMemory(int studies) throws IOException {
        long pid = node.process().pid();
        // Taking the histogram collects garbage; its last line is the total of what is alive.
        String[] histogram = Dcmtk.run("jcmd", List.of(pid, "GC.class_histogram"))
                .output()
                .strip()
                .split("\\s+", -1);
        String residentKib =
                Dcmtk.run("ps", List.of("-o", "rss=", "-p", pid)).output().strip();
        report(
                "After %d studies: %.1f MiB of live heap, %d MiB resident, %d open files",
                studies,
                Long.parseLong(histogram[histogram.length - 1]) / 1048576.0,
                Long.parseLong(residentKib) / 1024,
                Path.of("/proc/" + pid + "/fd").toFile().list().length);
    }

    private static double seconds(IORunnable work) throws IOException {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }

    private static void compare(String what, double ours, double theirs) {
        report("%s: %.0f instances/s, Orthanc %.0f, ratio %.2f", what, ours, theirs, ours / theirs);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void report(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}

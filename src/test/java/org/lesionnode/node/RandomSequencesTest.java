package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs {@code -Dsequences=N} random histories from {@code -DfirstSeed=S} on. A seed fixes a patient's lesions and steps,
 * and its tens fix the site's events. The timing is not fixed, so a race may need its whole ten to show again.
 */
class RandomSequencesTest {
    private static final int PATIENTS_PER_SITE = 10;

    @TempDir
    Path folder;

    @TestFactory
    Stream<DynamicTest> whateverHappensThePacsShowsTheCurrentResultAndNamesNoReaderOnWhatTheyDidNotSee() {
        long first = Long.getLong("firstSeed", 0);
        Map<Long, List<Long>> seedsBySite = LongStream.range(first, first + Long.getLong("sequences", 24))
                .boxed()
                .collect(Collectors.groupingBy(seed -> seed / PATIENTS_PER_SITE, TreeMap::new, Collectors.toList()));
        return seedsBySite.entrySet().stream()
                .map(site ->
                        DynamicTest.dynamicTest("seeds " + site.getValue(), () -> run(site.getKey(), site.getValue())));
    }

    private void run(long siteSeed, List<Long> seeds) throws IOException {
        Path home = Files.createDirectory(folder.resolve("site-" + siteSeed));
        try (RandomSite site = new RandomSite(home, siteSeed, seeds)) {
            List<String> failures = site.run();
            assertThat(failures)
                    .withFailMessage(() -> String.join("\n", failures))
                    .isEmpty();
        }
        FileUtils.deleteDirectory(home.toFile());
    }
}

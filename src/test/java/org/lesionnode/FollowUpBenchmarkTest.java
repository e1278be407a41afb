package org.lesionnode;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FollowUpBenchmarkTest {
    private static final String SOURCES = "benchmark/follow-up";

    @Test
    void itCompilesAgainstTheProduct(@TempDir Path classes) {
        String main = SOURCES + "/FollowUpBenchmark.java";

        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-sourcepath", SOURCES, "-d", classes.toString(), main))
                .isZero();
    }
}

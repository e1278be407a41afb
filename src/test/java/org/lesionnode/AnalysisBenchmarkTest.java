package org.lesionnode;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalysisBenchmarkTest {
    @Test
    void theBenchmarkCompilesAgainstTheProduct(@TempDir Path classes) {
        String[] arguments = {"-proc:none", "-d", classes.toString(), "benchmark/analysis/Product.java"};
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments))
                .isZero();
    }
}

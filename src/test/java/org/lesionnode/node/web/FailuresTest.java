package org.lesionnode.node.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class FailuresTest {
    private long seconds;

    @Test
    void thePauseDoublesUpToAMinuteAndIsForgottenAfterAQuietTime() {
        Failures failures = new Failures(2, () -> TimeUnit.SECONDS.toNanos(seconds));
        List<Long> pauses = new ArrayList<>();
        for (int attempt = 0; attempt < 9; attempt++) {
            failures.add("one");
            pauses.add(failures.secondsToWait("one"));
        }

        assertThat(pauses).containsExactly(0L, 1L, 2L, 4L, 8L, 16L, 32L, 60L, 60L);
        assertThat(failures.secondsToWait("other")).isZero();
        seconds = 45;
        assertThat(failures.secondsToWait("one")).isEqualTo(15);
        seconds = 1000;
        failures.add("one");
        assertThat(failures.secondsToWait("one")).isZero();
    }
}

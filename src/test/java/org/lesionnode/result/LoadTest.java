package org.lesionnode.result;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadTest {
    @ParameterizedTest
    @CsvSource({"233.504,234.021,false", "562.499,562.501,false", "233.504,234.6,true"})
    void aVolumeIsRevisedOnlyIfItMovesAndIsThenPrintedOtherwise(double reported, double compared, boolean revised) {
        assertThat(new Load(2, reported).differsFrom(new Load(2, compared))).isEqualTo(revised);
    }
}

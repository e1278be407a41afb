package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.INFRATENTORIAL;
import static org.lesionnode.analysis.Phantom.Place.JUXTACORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_RIGHT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_RIGHT;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class PhantomStudyTest extends WithNodeAndPacs {
    @Test
    void theRealComparisonFindsEveryKindOfChangeInThePhantom() throws IOException {
        node.comparingPhantoms();
        startBoth();
        TinyStudy first = PhantomStudy.write(
                folder,
                "A",
                2020,
                PERIVENTRICULAR_LEFT.bright(),
                PERIVENTRICULAR_RIGHT.bright(),
                JUXTACORTICAL_LEFT.seenWithT1(),
                SUBCORTICAL_LEFT.bright());
        TinyStudy second = PhantomStudy.write(
                folder,
                "A",
                2021,
                PERIVENTRICULAR_LEFT.faint(),
                PERIVENTRICULAR_RIGHT.bright().large(),
                JUXTACORTICAL_LEFT.seenWithT1(),
                SUBCORTICAL_RIGHT.bright(),
                INFRATENTORIAL.faint());

        assertThat(node.process(first).detail()).isEqualTo("4 lesions, 0.50 ml.");
        assertThat(node.process(second).detail()).endsWith("Since 2020-01-01: 2 new, 1 enlarged, 1 resolved.");
        assertThat(node.view(second).at("/study/figures/change/stable").asInt()).isEqualTo(2);
    }
}

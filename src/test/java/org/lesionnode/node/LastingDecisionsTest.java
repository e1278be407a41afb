package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.INFRATENTORIAL;
import static org.lesionnode.analysis.Phantom.Place.JUXTACORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_LEFT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_RIGHT;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lesionnode.analysis.Phantom.Spot;

/** A decision holds at the next visits, until the images say otherwise. */
class LastingDecisionsTest extends WithReviews {
    private TinyStudy reported(int year, Spot... spots) throws IOException {
        TinyStudy study = visit(year, spots);
        process(study);
        return study;
    }

    @Test
    void aLocationHoldsForTwoVisitsAndGoesWhenItIsTakenBack() throws IOException {
        Spot[] spots = {SUBCORTICAL_LEFT.bright(), SUBCORTICAL_RIGHT.bright(), INFRATENTORIAL.bright()};
        startBoth();
        TinyStudy baseline = reported(2020, spots);
        decide(
                baseline,
                READER,
                "Subcortical, left",
                "location",
                "periventricular",
                "Subcortical, right",
                "location",
                "juxtacortical");

        assertThat(locations(reported(2021, spots))).containsExactly(1, 1, 0, 1);
        TinyStudy latest = reported(2022, spots);
        assertThat(row(latest).at("/figures/mcDonaldAreas")).hasSize(3);

        decide(baseline, READER, "Subcortical, left", "location", "clear");
        settle();
        assertThat(locations(latest)).containsExactly(0, 1, 1, 1);
    }

    @Test
    void anAcceptedLesionIsInTheNextSegUntilItResolves() throws IOException {
        node.pipeline.listsPossibleLesions = true;
        Spot[] spots = {PERIVENTRICULAR_LEFT.bright(), SUBCORTICAL_RIGHT.faint()};
        startBoth();
        decide(reported(2020, spots), READER, "Subcortical", "decision", "accept");

        assertThat(segOf(reported(2021, spots))).isEqualTo(voxelsOf(spots));
        assertThat(statuses(reported(2022, spots[0]))).containsExactly(0, 0, 1, 0, 1);
    }

    @Test
    void anAreaThatRestsOnAnAcceptedLesionCountsAtTheNextVisitUntilThatIsTakenBack() throws IOException {
        node.pipeline.listsPossibleLesions = true;
        Spot[] spots = {SUBCORTICAL_RIGHT.bright(), INFRATENTORIAL.faint()};
        startBoth();
        TinyStudy baseline = reported(2020, spots);
        decide(baseline, READER, "Infratentorial", "decision", "accept");
        TinyStudy next = reported(2021, spots);

        assertThat(row(next).at("/figures/mcDonaldAreas")).hasSize(1);

        decide(baseline, READER, "Infratentorial", "decision", "clear");
        settle();
        assertThat(row(next).at("/figures/mcDonaldAreas")).isEmpty();
    }

    @Test
    void aRedrawnOutlineAndAnAddedLesionHoldForTwoVisits() throws IOException {
        Spot[] scanned = {PERIVENTRICULAR_LEFT.bright().large(), INFRATENTORIAL.bright(), SUBCORTICAL_RIGHT.faint()};
        Spot[] drawn = {PERIVENTRICULAR_LEFT.bright(), INFRATENTORIAL.bright().large(), SUBCORTICAL_RIGHT.faint()};
        startBoth();
        TinyStudy baseline = reported(2020, scanned);
        node.send(List.of(seg(baseline, READER, drawn)));
        node.awaitCorrection(baseline, 1, "applied");

        for (TinyStudy later : List.of(reported(2021, scanned), reported(2022, scanned))) {
            assertThat(segOf(later)).isEqualTo(voxelsOf(drawn));
            assertThat(statuses(later)).containsExactly(0, 0, 3, 0, 0);
        }
    }

    @Test
    void aRejectedSpotStaysOutOfTheSegUntilItGrowsAndCanBeAcceptedMeanwhile() throws IOException {
        Spot[] spots = {PERIVENTRICULAR_LEFT.bright(), INFRATENTORIAL.bright()};
        startBoth();
        decide(reported(2020, spots), READER, "Infratentorial", "decision", "reject");

        TinyStudy next = reported(2021, spots);
        assertThat(segOf(next)).isEqualTo(voxelsOf(spots[0]));
        assertThat(segOf(reported(2022, spots[0], spots[1].large()))).isEqualTo(voxelsOf(spots[0], spots[1].large()));

        decide(next, READER, "Infratentorial", "decision", "accept");
        assertThat(segOf(next)).isEqualTo(voxelsOf(spots));
        assertThat(statuses(next)).containsExactly(0, 0, 2, 0, 0);
    }

    @Test
    void piecesThatAReaderHasMergedStayOneLesion() throws IOException {
        Spot[] spots = {PERIVENTRICULAR_LEFT.bright(), JUXTACORTICAL_LEFT.bright(), INFRATENTORIAL.bright()};
        startBoth();
        TinyStudy baseline = reported(2020, spots);
        decide(baseline, READER, "Juxtacortical", "part-of", "Periventricular");
        assertThat(locations(baseline)).containsExactly(1, 0, 0, 1);

        TinyStudy next = reported(2021, spots);

        assertThat(locations(next)).containsExactly(1, 0, 0, 1);
        assertThat(row(next).at("/figures/change/revisedFrom").isNull()).isTrue();
    }
}

package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.analysis.WantedSeries;

/** Which series the shipped packs get from a study with a T2 and a whole MP2RAGE. */
class WantedSeriesTest {
    private static final Scan FLAIR = Scan.flair(1);
    private static final Scan T1 = Scan.t1(2);
    private static final Scan T2 = Scan.flair(3)
            .timing(5000, 100, 0, 150)
            .set("ScanningSequence", "SE")
            .set("SeriesDescription", "t2_tse_tra");
    private static final Scan UNI = mp2rage(4, "UNI_Images").set("ImageType", "DERIVED", "PRIMARY", "M", "ND", "UNI");
    private static final List<Scan> REST = List.of(mp2rage(5, "INV1"), mp2rage(6, "INV2"), mp2rage(7, "T1_Images"));

    @TempDir
    Path folder;

    @Test
    void eachPackGetsWhatItUses() {
        List.of(FLAIR, T1, T2, UNI).forEach(scan -> scan.writeTo(folder));
        REST.forEach(scan -> scan.writeTo(folder));
        assertThat(chosenFor("default", null)).containsExactly(1, 2);
        assertThat(chosenFor("multibranch", null)).containsExactly(1, 2, 3);
        assertThat(chosenFor("cortical", null)).containsExactly(1, 4);
        assertThat(chosenFor("default", "cortical")).containsExactly(1, 4);
        assertThat(study("multibranch", null).choose().visit().t2()).isNotNull();
        assertThat(study("default", null).choose().visit().mp2rage()).isFalse();
    }

    @Test
    void theUniImageServesAnyPackThatHasNoOtherT1() {
        List.of(FLAIR, UNI).forEach(scan -> scan.writeTo(folder));
        REST.forEach(scan -> scan.writeTo(folder));
        assertThat(chosenFor("multibranch", null)).containsExactly(1, 4);
        assertThat(study("default", null).choose().visit().mp2rage()).isTrue();
    }

    private static Scan mp2rage(int number, String part) {
        return Scan.t1(number).timing(5000, 2.98, 700, 4).set("SeriesDescription", "t1_mp2rage_sag_" + part);
    }

    private List<Integer> chosenFor(String pack, String mp2ragePack) {
        return study(pack, mp2ragePack).verdicts().stream()
                .filter(SeriesVerdict::chosen)
                .map(SeriesVerdict::number)
                .sorted()
                .toList();
    }

    private Study study(String pack, String mp2ragePack) {
        WantedSeries wanted =
                WantedSeries.by(Path.of("models", pack), mp2ragePack == null ? null : Path.of("models", mp2ragePack));
        return Study.read(folder, SelectionRules.NONE.wanting(wanted));
    }
}

package org.lesionnode.dicom.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.Needs;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.series.Protocol;

class ContrastClassifierTest {
    private static final Map<String, String> KEYWORD_OF_COLUMN =
            Map.of("TR_ms", "RepetitionTime", "TE_ms", "EchoTime", "TI_ms", "InversionTime");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FLAIR | nulls CSF        | ''              | SE\\IR | 9000  | 120 | 2500      | 90
            FLAIR | nulls CSF        | T1 axial        | SE\\IR | 9000  | 120 | 2500      | 90
            FLAIR | nulls CSF        | 頭部            | IR     | 4800  | 300 | 1650      | 90
            FLAIR | without an inver | t2_dark-fluid   | SE\\IR | 9000  | 120 | ''        | 90
            T1    | T1-FLAIR         | Ax FLAIR        | SE\\IR | 2200  | 24  | 900       | 90
            T1    | spoiled          | Ax Flair 3D     | GR     | 8.5   | 3.1 | 450       | 12
            T1    | prepared         | ''              | GR\\IR | 2300  | 3   | 900       | 9
            T1    | short TR         | ''              | SE     | 500   | 12  | 0         | 90
            T2    | T2-weighted      | FLAIR           | SE     | 5000  | 100 | ''        | 90
            OTHER | STIR             | FLAIR           | SE\\IR | 4000  | 60  | 180       | 90
            OTHER | double inversion | ''              | SE\\IR | 7500  | 320 | 3000      | 120
            OTHER | double inversion | ''              | SE\\IR | 6800  | 120 | 2400\\450 | 90
            OTHER | double inversion | 3D_DIR          | SE\\IR | 6800  | 120 | 2400      | 90
            T1    | uniform image    | mp2rage_UNI     | GR\\IR | 5000  | 3   | 700       | 4
            OTHER | MP2RAGE          | ''              | GR\\IR | 5000  | 3   | 700       | 4
            OTHER | echo-planar      | FLAIR           | EP\\IR | 9000  | 90  | 2200      | 90
            OTHER | localizer        | AAHead_Scout    | GR     | 3.2   | 1.4 | ''        | 8
            OTHER | angiography      | TOF_3D          | GR     | 21    | 3.4 | ''        | 18
            OTHER | balanced         | ''              | GR     | 5.5   | 2.4 | ''        | 50
            OTHER | T2*              | ''              | GR     | 28    | 20  | ''        | 15
            OTHER | proton           | ''              | SE     | 3000  | 12  | ''        | 90
            """)
    void theTimingDecidesBeforeTheDescription(
            Contrast expected,
            String reason,
            String description,
            String sequence,
            String tr,
            String te,
            String ti,
            String flip) {
        Classification classification = ContrastClassifier.classify(new Protocol(Map.of(
                "Modality", "MR",
                "SeriesDescription", description,
                "ScanningSequence", sequence,
                "RepetitionTime", tr,
                "EchoTime", te,
                "InversionTime", ti,
                "FlipAngle", flip)));
        assertThat(classification.contrast()).isEqualTo(expected);
        assertThat(classification.reason()).contains(reason);
    }

    /** The rules were written with this table in view: it guards them against change, and does not predict new sites. */
    @Test
    void realProtocolsAreRecognised() throws IOException {
        Score score = score(true);
        assertThat(score.missed()).hasSizeLessThanOrEqualTo(score.wanted() * 2 / 100);
        assertThat(score.mistaken()).hasSizeLessThanOrEqualTo(score.others() / 100);
    }

    @Test
    void mostRealProtocolsAreRecognisedWithoutTheirDescriptions() throws IOException {
        Score score = score(false);
        assertThat(score.missed()).hasSizeLessThanOrEqualTo(score.wanted() * 5 / 100);
        assertThat(score.mistaken()).hasSizeLessThanOrEqualTo(score.others() * 2 / 100);
    }

    private record Score(int wanted, List<String> missed, int others, List<String> mistaken) {}

    private static Score score(boolean described) throws IOException {
        List<String> lines = Files.readAllLines(Needs.shared("data/dicom/series-headers.tsv"));
        String[] columns = lines.get(0).split("\t", -1);
        List<String> missed = new ArrayList<>();
        List<String> mistaken = new ArrayList<>();
        int wanted = 0;
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split("\t", -1);
            Map<String, String> values = new HashMap<>(Map.of("Modality", "MR"));
            for (int at = 0; at < columns.length; at++) {
                values.put(KEYWORD_OF_COLUMN.getOrDefault(columns[at], columns[at]), cells[at]);
            }
            values.keySet()
                    .removeIf(key -> !Protocol.KEYWORDS.contains(key)
                            || (!described && key.matches("SeriesDescription|ProtocolName")));
            Contrast truth = Map.of("FLAIR", Contrast.FLAIR, "T1w", Contrast.T1, "UNIT1", Contrast.T1)
                    .getOrDefault(cells[0], Contrast.OTHER);
            wanted += truth == Contrast.OTHER ? 0 : 1;
            Classification classification =
                    new SelectionPolicy(Map.of(), WantedSeries.USUAL).classify(new Protocol(values));
            if (classification.contrast() != truth) {
                (truth == Contrast.OTHER ? mistaken : missed).add(line + " -> " + classification);
            }
        }
        Score score = new Score(wanted, missed, lines.size() - 1 - wanted, mistaken);
        System.out.printf(
                "%s descriptions: %d of %d FLAIR and T1 missed, %d of %d others taken for one%n",
                described ? "With" : "Without", missed.size(), wanted, mistaken.size(), score.others());
        return score;
    }
}

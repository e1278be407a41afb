package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.Relabel;

class WantedSeriesTest extends WithNodeAndPacs {
    private static final Map<String, String> T2 = Map.of(
            "SeriesDescription", "t2_tse",
            "ScanningSequence", "SE",
            "RepetitionTime", "4500",
            "EchoTime", "100",
            "InversionTime", "",
            "FlipAngle", "150");

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theWorkerGetsTheT2AndTheUniImageWhenThePacksWantThem(boolean wanted) throws IOException {
        AtomicReference<Visit> seen = new AtomicReference<>();
        node.wanted = new WantedSeries(wanted, wanted);
        node.analyser = (visit, listener) -> {
            seen.set(visit);
            return node.spots.analyse(visit, listener);
        };
        startBoth();
        List<Path> files = new ArrayList<>(study.files());
        files.addAll(series(8, T2));
        files.addAll(series(9, Map.of("SeriesDescription", "t1_mp2rage_UNI_Images")));

        node.process(files, study);

        assertThat(seen.get().t2() != null).isEqualTo(wanted);
        assertThat(seen.get().mp2rage()).isEqualTo(wanted);
        assertThat(seen.get().t1()).isNotNull();
    }

    private List<Path> series(int number, Map<String, String> protocol) throws IOException {
        List<Path> files = TinyStudy.write(folder, number).t1();
        Map<String, String> header = new HashMap<>(protocol);
        header.put("StudyInstanceUID", study.uid());
        header.put("PatientID", TinyStudy.PATIENT_ID_PREFIX + 0);
        header.put("SeriesNumber", Integer.toString(number));
        Relabel.all(files, header);
        return files;
    }
}

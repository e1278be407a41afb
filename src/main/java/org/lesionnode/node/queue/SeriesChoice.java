package org.lesionnode.node.queue;

import java.nio.file.Path;
import java.util.List;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.SelectionRules;
import org.lesionnode.dicom.Study;

/** How a study's series are chosen. A job carries it, so that the worker chooses the same ones. */
public record SeriesChoice(List<String> rules, WantedSeries wanted) {
    public Study read(Path folder) {
        return Study.read(folder, SelectionRules.parse(rules).wanting(wanted));
    }
}

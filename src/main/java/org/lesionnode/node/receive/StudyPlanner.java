package org.lesionnode.node.receive;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Study;
import org.lesionnode.dicom.selection.StudyFacts;
import org.lesionnode.dicom.selection.StudyRules;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.queue.SeriesChoice;
import org.lesionnode.node.store.SteeringTable;
import org.lesionnode.node.store.StudyRecord;

/** Reads a study as its rules, its pack and an administrator's choices have it. */
public final class StudyPlanner {
    public record Plan(Study headers, SeriesChoice choice, StudyRules.Admission admission, long revision) {
        /** Differs when there is new work: other images, or a person's request. */
        String inputsOf(ChosenSeries chosen) {
            return chosen.fingerprint() + (revision == 0 ? "" : "/" + revision);
        }
    }

    private final DataFolder data;
    private final SteeringTable steering;
    private final SeriesChoice usual;
    private final StudyRules rules;
    private final Map<String, WantedSeries> wantedByPack;

    public StudyPlanner(
            DataFolder data,
            SteeringTable steering,
            SeriesChoice usual,
            StudyRules rules,
            Map<String, WantedSeries> wantedByPack) {
        this.data = data;
        this.steering = steering;
        this.usual = usual;
        this.rules = rules;
        this.wantedByPack = wantedByPack;
    }

    /** Throws {@link org.lesionnode.volume.UnusableInputException} when no image can be read. */
    public Plan of(StudyRecord study) {
        return of(study, steering.of(study.id()));
    }

    /** As it would be after a request to analyse it again with these rules for its series. */
    public Plan tryOut(StudyRecord study, List<String> byHand) {
        SteeringTable.Steering now = steering.of(study.id());
        return of(study, new SteeringTable.Steering(now.calledTitle(), now.revision() + 1, byHand));
    }

    private Plan of(StudyRecord study, SteeringTable.Steering asked) {
        List<String> seriesRules = Stream.concat(usual.rules().stream(), asked.seriesRules().stream())
                .toList();
        SeriesChoice choice = new SeriesChoice(seriesRules, usual.wanted());
        Study headers = choice.read(data.images(study.id()));
        StudyFacts facts = headers.facts(StringUtils.substringBeforeLast(study.sender(), "@"), asked.calledTitle());
        StudyRules.Admission admission = rules.admit(facts, asked.revision() > 0 || study.hasOrAwaitsResults());
        SeriesChoice ofPack =
                new SeriesChoice(seriesRules, wantedByPack.getOrDefault(admission.pack(), usual.wanted()));
        return new Plan(
                ofPack.equals(choice) ? headers : ofPack.read(data.images(study.id())),
                ofPack,
                admission,
                asked.revision());
    }
}

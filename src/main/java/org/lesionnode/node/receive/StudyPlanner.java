package org.lesionnode.node.receive;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Study;
import org.lesionnode.dicom.selection.StudyFacts;
import org.lesionnode.dicom.selection.StudyRules;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.queue.SeriesChoice;
import org.lesionnode.node.store.OverrideTable;
import org.lesionnode.node.store.StudyRecord;

/** Reads a study as its rules, its pack and an administrator's choices have it. */
public final class StudyPlanner {
    public record Plan(Study headers, SeriesChoice choice, StudyRules.Admission admission, long revision) {
        /** Differs for every job, so that a slow duplicate's outcome is never taken for a later job's. */
        String inputsOf(ChosenSeries chosen) {
            return workOn(chosen) + JOB_MARK + UUID.randomUUID();
        }

        /** Whether the study's last job had these images, and came after every request of a person. */
        boolean wasSent(StudyRecord study, ChosenSeries chosen) {
            return StringUtils.substringBefore(study.inputs(), JOB_MARK).equals(workOn(chosen));
        }

        private String workOn(ChosenSeries chosen) {
            return chosen.fingerprint() + (revision == 0 ? "" : "/" + revision);
        }
    }

    private static final String JOB_MARK = "#";

    private final DataFolder data;
    private final OverrideTable overrides;
    private final SeriesChoice usual;
    private final StudyRules rules;
    private final Map<String, WantedSeries> wantedByPack;

    public StudyPlanner(
            DataFolder data,
            OverrideTable overrides,
            SeriesChoice usual,
            StudyRules rules,
            Map<String, WantedSeries> wantedByPack) {
        this.data = data;
        this.overrides = overrides;
        this.usual = usual;
        this.rules = rules;
        this.wantedByPack = wantedByPack;
    }

    /** Throws {@link org.lesionnode.volume.UnusableInputException} when no image can be read. */
    public Plan of(StudyRecord study) {
        return of(study, overrides.of(study.id()));
    }

    /** As it would be after a request to analyse it again with these rules for its series. */
    public Plan tryOut(StudyRecord study, List<String> byHand) {
        OverrideTable.StudyOverrides now = overrides.of(study.id());
        return of(study, new OverrideTable.StudyOverrides(now.calledTitle(), now.revision() + 1, byHand));
    }

    private Plan of(StudyRecord study, OverrideTable.StudyOverrides asked) {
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

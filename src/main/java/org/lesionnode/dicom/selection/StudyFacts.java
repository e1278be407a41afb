package org.lesionnode.dicom.selection;

import static org.lesionnode.dicom.file.Sequences.itemsOf;

import java.time.LocalDate;
import java.time.Period;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.file.HeaderText;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.dicom.series.Protocol;
import org.lesionnode.dicom.series.Series;

/** What a study's header says of the examination as a whole, under the keywords of the study rules. */
public final class StudyFacts {
    static final List<String> KEYWORDS = List.of(
            "CallingAETitle", "CalledAETitle", "StudyDescription", "Procedure", "BodyPartExamined", "PatientAge");

    /** These are often scanned in one sitting with the brain, under the same request. */
    private static final Pattern NEAR_THE_HEAD = Pattern.compile(
            "spine|spinal|\\b[bhl]ws\\b|wirbel|rachis|medull|cervic|thoracic|lumb|\\b(cord|neck|hals)\\b");

    private static final Pattern FAR_FROM_THE_HEAD = Pattern.compile(
            "\\b(knees?|knie\\w*|genou|hips?|hufte|ankle|foot|wrist|elbow|femur|thigh|leg|arm|thorax|mrcp)\\b"
                    + "|abdom|pelvi|becken|liver|leber|kidney|pancrea|rectum|breast|mamma|heart|cardiac|chest|prostat|shoulder|schulter|extremity");
    private static final Pattern AGE = Pattern.compile("(\\d{1,3})([DWMY]?)");

    private final Protocol values;
    private final List<Series> series;
    private final boolean hasFlair;

    /** The header is that of the FLAIR that would be analysed, if there is one. */
    public StudyFacts(
            List<Series> series, @Nullable Series flair, Instance representative, String calling, String called) {
        this.series = series;
        hasFlair = flair != null;
        values = DicomFile.readHeader(
                (flair == null ? representative : flair.instances().get(0)).file(),
                (header, syntax) -> new Protocol(Map.of(
                        "CallingAETitle",
                        calling,
                        "CalledAETitle",
                        called,
                        "StudyDescription",
                        HeaderText.of(header, Tag.StudyDescription),
                        "Procedure",
                        procedureOf(header),
                        "BodyPartExamined",
                        HeaderText.of(header, Tag.BodyPartExamined),
                        "PatientAge",
                        ageOf(header))));
    }

    Protocol values() {
        return values;
    }

    /** One word for the head anywhere leaves the doubt to the analysis, which refuses what is no brain. */
    boolean isPlainlyNotOfTheHead() {
        String study = Stream.of("StudyDescription", "Procedure", "BodyPartExamined")
                .map(values::text)
                .collect(Collectors.joining(" "));
        String ofSeries = series.stream()
                .flatMap(each ->
                        Stream.of("SeriesDescription", "BodyPartExamined").map(each.protocol()::text))
                .collect(Collectors.joining(" "));
        if (DescriptionKeywords.namesTheHead(study + " " + ofSeries)) {
            return false;
        }
        String words = DescriptionKeywords.plain(hasFlair ? study : study + " " + ofSeries);
        return FAR_FROM_THE_HEAD.matcher(words).find()
                || (!hasFlair && NEAR_THE_HEAD.matcher(words).find());
    }

    /** Sites put it in different places, so all are joined. */
    private static String procedureOf(Attributes header) {
        List<Attributes> holders = Stream.concat(Stream.of(header), itemsOf(header, Tag.RequestAttributesSequence))
                .toList();
        Stream<String> texts = holders.stream()
                .flatMap(item -> Stream.of(Tag.RequestedProcedureDescription, Tag.PerformedProcedureStepDescription)
                        .map(tag -> HeaderText.of(item, tag)));
        Stream<String> codes = holders.stream()
                .flatMap(item -> Stream.concat(
                        itemsOf(item, Tag.ProcedureCodeSequence), itemsOf(item, Tag.RequestedProcedureCodeSequence)))
                .flatMap(code -> Stream.of(Tag.CodeValue, Tag.CodeMeaning).map(tag -> HeaderText.of(code, tag)));
        return Stream.concat(texts, codes)
                .filter(text -> !text.isEmpty())
                .distinct()
                .collect(Collectors.joining(" "));
    }

    /** In whole years; empty when it is unknown. */
    private static String ageOf(Attributes header) {
        Matcher age = AGE.matcher(HeaderText.of(header, Tag.PatientAge));
        if (age.matches()) {
            return String.valueOf(Integer.parseInt(age.group(1))
                    / Map.of("D", 365, "W", 52, "M", 12).getOrDefault(age.group(2), 1));
        }
        try {
            return String.valueOf(Period.between(dateOf(header, Tag.PatientBirthDate), dateOf(header, Tag.StudyDate))
                    .getYears());
        } catch (DateTimeParseException unknown) {
            return "";
        }
    }

    private static LocalDate dateOf(Attributes header, int tag) {
        return LocalDate.parse(HeaderText.of(header, tag), DateTimeFormatter.BASIC_ISO_DATE);
    }
}

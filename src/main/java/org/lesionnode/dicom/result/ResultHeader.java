package org.lesionnode.dicom.result;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.Sequence;
import org.lesionnode.Fingerprint;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.file.HeaderText;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.lesion.Concept;
import org.lesionnode.lesion.Provenance;

/** The patient, study, series and equipment modules that every result shares. Each result has a series to itself. */
public final class ResultHeader {
    private static final List<Integer> ALWAYS_PRESENT = List.of(
            Tag.PatientName,
            Tag.PatientID,
            Tag.PatientBirthDate,
            Tag.PatientSex,
            Tag.StudyInstanceUID,
            Tag.StudyDate,
            Tag.StudyTime,
            Tag.StudyID,
            Tag.AccessionNumber,
            Tag.ReferringPhysicianName);
    private static final List<Integer> WHEN_GIVEN =
            List.of(Tag.IssuerOfPatientID, Tag.StudyDescription, Tag.TimezoneOffsetFromUTC);
    private static final List<Integer> ISSUER_SEQUENCES = List.of(
            Tag.IssuerOfPatientIDQualifiersSequence, Tag.OtherPatientIDsSequence, Tag.IssuerOfAccessionNumberSequence);
    private static final Pattern DATE = Pattern.compile("[12]\\d{3}(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])");
    private static final Pattern TIME = Pattern.compile("([01]\\d|2[0-3])[0-5]\\d([0-5]\\d(\\.\\d{1,6})?)?");
    private static final String UNKNOWN_DATE = "19000101";

    private ResultHeader() {}

    public static boolean isOurs(Attributes header) {
        return Provenance.ALGORITHM_NAME.equals(header.getString(Tag.Manufacturer));
    }

    @Internal
    public static String seriesUidOf(String instanceUid) {
        return Uids.of(instanceUid, "series");
    }

    /** Dates the series and its content, in the time zone of the source, or else in the machine's. */
    static DataSet issuedAt(Instant time, DataSet result, Path source) {
        String offset =
                DicomFile.readHeader(source, (header, syntax) -> header.getString(Tag.TimezoneOffsetFromUTC, ""));
        ZonedDateTime local = time.atZone(
                offset.matches("[+-](0\\d|1[0-4])[0-5]\\d") ? ZoneOffset.of(offset) : ZoneId.systemDefault());
        String date = local.format(DateTimeFormatter.ofPattern("uuuuMMdd", Locale.ROOT));
        String clock = local.format(DateTimeFormatter.ofPattern("HHmmss.SSS", Locale.ROOT));
        return result.text(Tag.SeriesDate, date)
                .text(Tag.SeriesTime, clock)
                .text(Tag.ContentDate, date)
                .text(Tag.ContentTime, clock);
    }

    /** The source is any instance of the study. */
    static DataSet joining(Path source, String classUid, String instanceUid) {
        return DicomFile.readHeader(
                        source,
                        (header, syntax) ->
                                Requests.addTo(datedAs(header, patientAndStudyOf(header)), header, classUid))
                .text(Tag.SOPClassUID, classUid)
                .text(Tag.SOPInstanceUID, instanceUid)
                .text(Tag.SeriesInstanceUID, seriesUidOf(instanceUid))
                .integers(Tag.InstanceNumber, 1)
                .text(Tag.Manufacturer, Provenance.ALGORITHM_NAME)
                .text(Tag.ManufacturerModelName, Provenance.ALGORITHM_NAME)
                .text(Tag.DeviceSerialNumber, "1")
                .text(Tag.SoftwareVersions, Provenance.ALGORITHM_VERSION)
                .items(
                        Tag.CodingSchemeIdentificationSequence,
                        new DataSet()
                                .text(Tag.CodingSchemeDesignator, Concept.PRIVATE_SCHEME)
                                .text(Tag.CodingSchemeName, "Private codes of " + Provenance.ALGORITHM_NAME));
    }

    // A SEG must have one, though anonymisers strip it from images.
    static String frameOfReferenceUidOf(Instance source) {
        return DicomFile.readHeader(
                source.file(),
                (header, syntax) ->
                        header.getString(Tag.FrameOfReferenceUID, Uids.of(source.seriesUid(), "frame of reference")));
    }

    // Until a node issues it, the source's time: a command writes the same bytes each time.
    private static DataSet datedAs(Attributes source, DataSet result) {
        Optional<String> date = firstLike(DATE, source, Tag.SeriesDate, Tag.StudyDate);
        String time = firstLike(TIME, source, Tag.SeriesTime, Tag.StudyTime).orElse("000000");
        date.ifPresent(known -> result.text(Tag.SeriesDate, known).text(Tag.SeriesTime, time));
        return result.text(Tag.ContentDate, date.orElse(UNKNOWN_DATE)).text(Tag.ContentTime, time);
    }

    private static Optional<String> firstLike(Pattern form, Attributes source, int... tags) {
        return IntStream.of(tags)
                .mapToObj(tag -> source.getString(tag, ""))
                .filter(form.asMatchPredicate())
                .findFirst();
    }

    // Bytes are copied, with their character set, and never decoded: a PACS must find the very name that it has.
    private static DataSet patientAndStudyOf(Attributes source) {
        DataSet copy = new DataSet();
        ALWAYS_PRESENT.forEach(copy::text);
        if (source.containsValue(Tag.SpecificCharacterSet)) {
            copy.text(
                    Tag.SpecificCharacterSet,
                    Stream.of(source.getStrings(Tag.SpecificCharacterSet))
                            .map(term -> Objects.toString(term, ""))
                            .toArray(String[]::new));
        }
        Stream.of(WHEN_GIVEN, ALWAYS_PRESENT, ISSUER_SEQUENCES)
                .flatMap(List::stream)
                .forEach(tag -> copy(tag, source, copy));
        return copy;
    }

    static void copy(int tag, Attributes source, DataSet target) {
        if (source.getValue(tag) instanceof byte[] undecoded) {
            target.bytes(tag, DataSet.vrOf(tag), undecoded);
        } else if (source.getValue(tag) instanceof Sequence items && !items.isEmpty()) {
            target.items(tag, items.stream().map(DataSet::copyOf).toList());
        }
    }

    /** Of the patient's and the study's attributes that every result copies. */
    static String fingerprintOf(Instance source) {
        return DicomFile.readHeader(
                source.file(),
                (header, syntax) -> new Fingerprint()
                        .add(Stream.concat(ALWAYS_PRESENT.stream(), WHEN_GIVEN.stream())
                                .map(tag -> HeaderText.of(header, tag))
                                .toList())
                        .hex());
    }
}

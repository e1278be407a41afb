package org.lesionnode.dicom.result;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Instance;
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
    private static final List<Integer> WHEN_GIVEN = List.of(Tag.IssuerOfPatientID, Tag.StudyDescription);

    private ResultHeader() {}

    public static boolean isOurs(Attributes header) {
        return Provenance.ALGORITHM_NAME.equals(header.getString(Tag.Manufacturer));
    }

    static String seriesUidOf(String instanceUid) {
        return Uids.of(instanceUid, "series");
    }

    static DataSet joining(Instance source, String classUid, String instanceUid) {
        LocalDateTime now = LocalDateTime.now(ZoneId.systemDefault());
        String date = now.format(DateTimeFormatter.BASIC_ISO_DATE);
        String time = now.format(DateTimeFormatter.ofPattern("HHmmss"));
        return DicomFile.readHeader(source.file(), (header, syntax) -> patientAndStudyOf(header))
                .text(Tag.SOPClassUID, classUid)
                .text(Tag.SOPInstanceUID, instanceUid)
                .text(Tag.SeriesInstanceUID, seriesUidOf(instanceUid))
                .integers(Tag.InstanceNumber, 1)
                .text(Tag.SeriesDate, date)
                .text(Tag.SeriesTime, time)
                .text(Tag.ContentDate, date)
                .text(Tag.ContentTime, time)
                .text(Tag.Manufacturer, Provenance.ALGORITHM_NAME)
                .text(Tag.ManufacturerModelName, Provenance.ALGORITHM_NAME)
                .text(Tag.DeviceSerialNumber, "1")
                .text(Tag.SoftwareVersions, Provenance.ALGORITHM_VERSION)
                .items(
                        Tag.CodingSchemeIdentificationSequence,
                        new DataSet()
                                .text(Tag.CodingSchemeDesignator, Code.PRIVATE_SCHEME)
                                .text(Tag.CodingSchemeName, "Private codes of " + Provenance.ALGORITHM_NAME));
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
        for (int tag :
                Stream.concat(WHEN_GIVEN.stream(), ALWAYS_PRESENT.stream()).toList()) {
            if (source.getValue(tag) instanceof byte[] undecoded) {
                copy.bytes(tag, DataSet.vrOf(tag), undecoded);
            }
        }
        return copy;
    }
}

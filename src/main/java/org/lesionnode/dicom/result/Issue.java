package org.lesionnode.dicom.result;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.series.Instance;

/** When a set of results was made, and which SR it replaces. Neither enters a UID: the first copy is the one that is kept. */
@Internal
public record Issue(Instant time, @Nullable ReportReference predecessor) {
    /** In the time zone of the source, or else in the machine's. */
    public UnaryOperator<DataSet> stampFor(Instance source, boolean report) {
        String offset = DicomFile.readHeader(
                source.file(), (header, syntax) -> header.getString(Tag.TimezoneOffsetFromUTC, ""));
        ZonedDateTime local = time.atZone(
                offset.matches("[+-](0\\d|1[0-4])[0-5]\\d") ? ZoneOffset.of(offset) : ZoneId.systemDefault());
        return result -> {
            result.text(Tag.ContentDate, local.format(DateTimeFormatter.ofPattern("uuuuMMdd", Locale.ROOT)))
                    .text(Tag.ContentTime, local.format(DateTimeFormatter.ofPattern("HHmmss.SSS", Locale.ROOT)));
            return report && predecessor != null
                    ? result.items(Tag.PredecessorDocumentsSequence, referenceTo(predecessor, source))
                    : result;
        };
    }

    private static DataSet referenceTo(ReportReference earlier, Instance source) {
        return new DataSet()
                .text(Tag.StudyInstanceUID, source.studyUid())
                .items(
                        Tag.ReferencedSeriesSequence,
                        new DataSet()
                                .text(Tag.SeriesInstanceUID, earlier.seriesUid())
                                .items(
                                        Tag.ReferencedSOPSequence,
                                        References.to(UID.ComprehensiveSRStorage, earlier.instanceUid())));
    }
}

package org.lesionnode.dicom.result;

import java.util.List;
import org.aoju.bus.image.Tag;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Lps;
import org.lesionnode.dicom.series.Plane;
import org.lesionnode.dicom.series.Slice;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.picture.View;
import org.lesionnode.result.Result;
import org.lesionnode.volume.Vec3;

/** A capture for each FLAIR slice, with its number and its place, so that a viewer can scroll both together. */
public final class OverlaySeries {
    private final Sources sources;
    private final Overlay overlay;
    private final String uid;
    private final DataSet header;

    @Deprecated
    public OverlaySeries(Sources sources, Content content, Overlay overlay) {
        this(new SeriesHeaders(sources, sources.resultOf(content).result()), overlay);
    }

    public OverlaySeries(SeriesHeaders headers, Overlay overlay) {
        this.sources = headers.sources();
        this.overlay = overlay;
        uid = headers.uidOf("overlay");
        Result result = headers.result();
        String subject = result.signature() != null
                ? ResultSentences.marked("MS overlay", result)
                : result.compared().isPresent() ? "MS follow-up overlay" : "MS lesion overlay";
        header = Captures.header(headers, uid, SeriesNumbers.OVERLAY, subject)
                .text(Tag.BurnedInAnnotation, "NO")
                .text(Tag.DerivationDescription, "The FLAIR with lesion outlines")
                .text(Tag.FrameOfReferenceUID, ResultHeader.frameOfReferenceUidOf(sources.firstOfFlair()))
                .text(Tag.PositionReferenceIndicator);
    }

    /** The slices' indices in the order of the source's numbers. */
    public List<Integer> order() {
        return sources.sliceOrder();
    }

    public DataSet image(int z) {
        Slice slice = sources.flair().slices().get(z);
        Plane plane = slice.plane();
        View view = overlay.view(z);
        // The pictures' pixels can be smaller than the FLAIR's, which moves the centre of the first.
        Vec3 first = plane.position()
                .plus(plane.alongRow().times((view.xOf(0) - 0.5) * plane.betweenColumnsMm()))
                .plus(plane.alongColumn().times((view.yOf(0) - 0.5) * plane.betweenRowsMm()));
        DataSet image = header.copy()
                .text(Tag.SOPInstanceUID, Uids.of(uid, "slice " + z))
                .integers(Tag.InstanceNumber, overlay.numberOf(z))
                .items(
                        Tag.SourceImageSequence,
                        References.to(slice).items(Tag.PurposeOfReferenceCodeSequence, Code.SOURCE_IMAGE.item()))
                .text(Tag.PatientOrientation, view.sideways(1), view.downwards(1))
                .numbers(Tag.ImagePositionPatient, Lps.fromWorld(first))
                .numbers(Tag.ImageOrientationPatient, Lps.fromWorld(plane.alongRow(), plane.alongColumn()))
                .numbers(
                        Tag.PixelSpacing,
                        plane.betweenRowsMm() * view.down() / view.rows(),
                        plane.betweenColumnsMm() * view.across() / view.columns())
                .numbers(
                        Tag.SliceThickness,
                        plane.thicknessMm() > 0
                                ? plane.thicknessMm()
                                : view.grid().spacingMm(2));
        return Captures.showing(overlay.picture(z), image);
    }
}

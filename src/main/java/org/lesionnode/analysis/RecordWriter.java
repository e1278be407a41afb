package org.lesionnode.analysis;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.lesionnode.anatomy.ScannedBrain;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.lesion.Track;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.lesion.review.LastingDecisions;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Writes a {@link VisitRecord}: its name and format, the digest of its body, whether it is signed, then the body as one zlib stream. {@link RecordReader} mirrors it. */
final class RecordWriter {
    static final String NAME = "lesion-node visit";
    static final int FORMAT = 3;

    private final DataOutputStream out;

    private RecordWriter(DataOutputStream out) {
        this.out = out;
    }

    static byte[] write(VisitRecord record) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        MessageDigest digest = DigestUtils.getSha256Digest();
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try (DataOutputStream head = new DataOutputStream(bytes)) {
            try (DataOutputStream body = new DataOutputStream(new BufferedOutputStream(
                    new DigestOutputStream(new DeflaterOutputStream(packed, deflater), digest)))) {
                new RecordWriter(body).record(record);
            }
            head.writeUTF(NAME);
            head.writeInt(FORMAT);
            head.writeUTF(HexFormat.of().formatHex(digest.digest()));
            head.writeBoolean(record.decisions().signed());
            packed.writeTo(head);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        } finally {
            deflater.end();
        }
        return bytes.toByteArray();
    }

    private void record(VisitRecord record) throws IOException {
        label(record.label());
        out.writeUTF(record.fingerprint());
        grid(record.grid());
        out.writeInt(record.lesions().size());
        for (Lesion lesion : record.lesions()) {
            out.writeInt(lesion.number());
            out.writeUTF(lesion.location().name());
            out.writeUTF(lesion.side().name());
            voxels(lesion.blob().voxels());
        }
        VisitRecord.StoredImages images = record.images();
        out.writeBoolean(images != null);
        if (images != null) {
            images(images);
        }
        VisitRecord.Followed followed = record.followed();
        out.writeBoolean(followed != null);
        if (followed != null) {
            followed(followed);
        }
        decisions(record.decisions());
    }

    /** Sorted, since the digest must not depend on the order of a map. */
    private void decisions(LastingDecisions lasting) throws IOException {
        Comparator<TrackingId> order = Comparator.comparing(TrackingId::toString);
        voxels(lasting.rejected().voxels());
        out.writeInt(lasting.locations().size());
        for (var each : lasting.locations().entrySet().stream()
                .sorted(Map.Entry.comparingByKey(order))
                .toList()) {
            id(each.getKey());
            out.writeUTF(each.getValue().decided().name());
            out.writeUTF(each.getValue().found().name());
        }
        for (Set<TrackingId> ids : List.of(lasting.redrawn(), lasting.accepted())) {
            out.writeInt(ids.size());
            for (TrackingId id : ids.stream().sorted(order).toList()) {
                id(id);
            }
        }
    }

    private void tracks(List<Track> tracks) throws IOException {
        out.writeInt(tracks.size());
        for (Track track : tracks) {
            id(track.id());
            voxels(track.voxels());
        }
    }

    private void images(VisitRecord.StoredImages images) throws IOException {
        ScannedBrain brain = images.brain();
        Volume t1 = brain.t1();
        volume(brain.flair());
        out.writeBoolean(t1 != null);
        if (t1 != null) {
            volume(t1);
        }
        volume(brain.regions());
        affine(brain.flairToMni());
        affine(brain.templateToBrain());
        volume(images.probability());
        Volume t2 = images.t2();
        out.writeBoolean(t2 != null);
        if (t2 != null) {
            volume(t2);
        }
        out.writeBoolean(images.mp2rage());
        out.writeUTF(images.pack());
        SeriesReference flair = images.flairSeries();
        out.writeBoolean(flair != null);
        if (flair != null) {
            out.writeUTF(flair.seriesUid());
            out.writeUTF(flair.sopClassUid());
            out.writeInt(flair.instanceUids().size());
            for (String uid : flair.instanceUids()) {
                out.writeUTF(uid);
            }
        }
    }

    private void followed(VisitRecord.Followed followed) throws IOException {
        tracks(followed.tracks());
        out.writeInt(followed.history().size());
        for (VisitTotals totals : followed.history()) {
            label(totals.visit());
            out.writeInt(totals.ownCount());
            out.writeDouble(totals.ownVolumeMm3());
            out.writeInt(totals.comparedCount());
            out.writeDouble(totals.comparedVolumeMm3());
            out.writeInt(totals.newCount());
            out.writeInt(totals.enlargedCount());
            out.writeInt(totals.resolvedCount());
            out.writeDouble(totals.appearedMm3());
            out.writeDouble(totals.disappearedMm3());
        }
        out.writeInt(followed.numbers().size());
        for (Map.Entry<TrackingId, Integer> number : followed.numbers().entrySet()) {
            id(number.getKey());
            out.writeInt(number.getValue());
        }
        tracks(followed.tracksAsFound());
    }

    private void id(TrackingId id) throws IOException {
        out.writeUTF(id.visit());
        out.writeInt(id.number());
    }

    private void label(VisitLabel label) throws IOException {
        LocalDate date = label.date();
        out.writeUTF(label.key());
        out.writeUTF(date == null ? "" : date.toString());
    }

    private void voxels(IntStream ascending) throws IOException {
        int[] voxels = ascending.toArray();
        out.writeInt(voxels.length);
        for (int at = 0; at < voxels.length; at++) {
            out.writeInt(voxels[at] - (at == 0 ? 0 : voxels[at - 1]));
        }
    }

    // Each voxel's step from the one before is small, so the low bytes and the high bytes each pack well.
    private void volume(Volume wholeNumbers) throws IOException {
        grid(wholeNumbers.grid());
        float[] values = wholeNumbers.values();
        byte[] low = new byte[values.length];
        byte[] high = new byte[values.length];
        for (int at = 0; at < values.length; at++) {
            int step = (int) values[at] - (at == 0 ? 0 : (int) values[at - 1]);
            low[at] = (byte) step;
            high[at] = (byte) ((step - low[at]) >> 8);
        }
        out.write(low);
        out.write(high);
    }

    private void grid(Grid grid) throws IOException {
        for (int axis = 0; axis < 3; axis++) {
            out.writeInt(grid.size(axis));
        }
        affine(grid.toWorld());
    }

    private void affine(Affine affine) throws IOException {
        for (Vec3 column : new Vec3[] {affine.xAxis(), affine.yAxis(), affine.zAxis(), affine.origin()}) {
            for (int axis = 0; axis < 3; axis++) {
                out.writeDouble(column.get(axis));
            }
        }
    }
}

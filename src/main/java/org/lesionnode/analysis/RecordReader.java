package org.lesionnode.analysis;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import org.lesionnode.anatomy.ScannedBrain;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.lesion.Side;
import org.lesionnode.lesion.Track;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.lesion.review.LastingDecisions;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Reads what {@link RecordWriter} wrote. */
final class RecordReader {
    private static final int FIRST_WITH_DIGEST = 3;

    private final DataInputStream in;

    private interface Part<T> {
        T read() throws IOException;
    }

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record StoredLesion(int number, Location location, Side side, int[] voxels) {}

    private RecordReader(DataInputStream in) {
        this.in = in;
    }

    static VisitRecord read(byte[] bytes) {
        try (DataInputStream head = new DataInputStream(new ByteArrayInputStream(bytes))) {
            if (!head.readUTF().equals(RecordWriter.NAME)) {
                throw new UnusableInputException("This is not the record of a visit");
            }
            int format = head.readInt();
            if (format < 1 || format > RecordWriter.FORMAT) {
                throw new UnusableInputException(
                        "The record of a visit has format " + format + ", which this version cannot read");
            }
            boolean signed = format >= FIRST_WITH_DIGEST && !head.readUTF().isEmpty() && head.readBoolean();
            // Inflating to the end verifies the checksum before any size in the record is believed.
            try (InflaterInputStream packed = new InflaterInputStream(new BufferedInputStream(head))) {
                return new RecordReader(new DataInputStream(new ByteArrayInputStream(packed.readAllBytes())))
                        .record(format, signed);
            }
        } catch (IOException failure) {
            throw new UnusableInputException("The record of a visit is damaged or cut short", failure);
        }
    }

    /** The earlier formats have none, so their length and their zlib stream's checksum stand in. */
    static String digestOf(Path record) {
        try (RandomAccessFile file = new RandomAccessFile(record.toFile(), "r")) {
            if (file.readUTF().equals(RecordWriter.NAME) && file.readInt() >= FIRST_WITH_DIGEST) {
                return file.readUTF();
            }
            file.seek(file.length() - Integer.BYTES);
            return file.length() + "/" + file.readInt();
        } catch (IOException unreadable) {
            return "";
        }
    }

    private VisitRecord record(int format, boolean signed) throws IOException {
        VisitLabel label = label();
        String fingerprint = in.readUTF();
        Grid grid = grid();
        List<Lesion> lesions = lesions(grid);
        VisitRecord.StoredImages images = in.readBoolean() ? images(format) : null;
        VisitRecord.Followed followed = in.readBoolean() ? followed(format) : null;
        return new VisitRecord(
                label,
                fingerprint,
                grid,
                lesions,
                images,
                followed,
                format == 1 ? LastingDecisions.NONE : decisions(format, signed));
    }

    private LastingDecisions decisions(int format, boolean signed) throws IOException {
        if (format == 2) {
            return new LastingDecisions(
                    in.readBoolean(), VoxelSet.of(IntStream.of(voxels())), Map.of(), Set.of(), Set.of());
        }
        VoxelSet rejected = VoxelSet.of(IntStream.of(voxels()));
        Map<TrackingId, LastingDecisions.Relabel> locations = new HashMap<>();
        list(() -> Map.entry(
                        id(),
                        new LastingDecisions.Relabel(Location.valueOf(in.readUTF()), Location.valueOf(in.readUTF()))))
                .forEach(each -> locations.put(each.getKey(), each.getValue()));
        return new LastingDecisions(
                signed, rejected, locations, Set.copyOf(list(this::id)), Set.copyOf(list(this::id)));
    }

    private List<Track> tracks() throws IOException {
        return list(() -> new Track(id(), IntStream.of(voxels())));
    }

    private List<Lesion> lesions(Grid grid) throws IOException {
        List<StoredLesion> stored = list(() ->
                new StoredLesion(in.readInt(), Location.valueOf(in.readUTF()), Side.valueOf(in.readUTF()), voxels()));
        Map<Integer, Blob> byFirstVoxel = new HashMap<>();
        for (Blob blob :
                Blob.allIn(Mask.ofVoxels(grid, stored.stream().flatMapToInt(one -> IntStream.of(one.voxels))))) {
            byFirstVoxel.put(blob.voxels().findFirst().orElseThrow(), blob);
        }
        return stored.stream()
                .map(one -> new Lesion(
                        one.number,
                        Objects.requireNonNull(byFirstVoxel.get(one.voxels[0])),
                        one.location,
                        one.side,
                        null,
                        false,
                        null))
                .toList();
    }

    private VisitRecord.StoredImages images(int format) throws IOException {
        ScannedBrain brain =
                new ScannedBrain(volume(), in.readBoolean() ? volume() : null, volume(), affine(), affine());
        return format == 1
                ? new VisitRecord.StoredImages(brain, volume(), null, false, "")
                : new VisitRecord.StoredImages(
                        brain,
                        volume(),
                        in.readBoolean() ? volume() : null,
                        in.readBoolean(),
                        in.readUTF(),
                        format > 2 && in.readBoolean()
                                ? new SeriesReference(in.readUTF(), in.readUTF(), list(in::readUTF))
                                : null);
    }

    /** Format 1 has no lesion numbers. */
    private VisitRecord.Followed followed(int format) throws IOException {
        List<Track> tracks = tracks();
        List<VisitTotals> history = list(this::totals);
        if (format == 1) {
            return new VisitRecord.Followed(tracks, history, LesionNumbers.first(tracks), List.of());
        }
        Map<TrackingId, Integer> numbers = new LinkedHashMap<>();
        list(() -> Map.entry(id(), in.readInt())).forEach(number -> numbers.put(number.getKey(), number.getValue()));
        return new VisitRecord.Followed(tracks, history, numbers, format == 2 ? List.of() : tracks());
    }

    private TrackingId id() throws IOException {
        return new TrackingId(in.readUTF(), in.readInt());
    }

    private VisitTotals totals() throws IOException {
        return new VisitTotals(
                label(),
                in.readInt(),
                in.readDouble(),
                in.readInt(),
                in.readDouble(),
                in.readInt(),
                in.readInt(),
                in.readInt(),
                in.readDouble(),
                in.readDouble());
    }

    private VisitLabel label() throws IOException {
        String key = in.readUTF();
        String date = in.readUTF();
        return new VisitLabel(key, date.isEmpty() ? null : LocalDate.parse(date));
    }

    private <T> List<T> list(Part<T> element) throws IOException {
        List<T> elements = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            elements.add(element.read());
        }
        return List.copyOf(elements);
    }

    private int[] voxels() throws IOException {
        int[] voxels = new int[in.readInt()];
        for (int at = 0; at < voxels.length; at++) {
            voxels[at] = in.readInt();
        }
        Arrays.parallelPrefix(voxels, Integer::sum);
        return voxels;
    }

    private Volume volume() throws IOException {
        Grid grid = grid();
        byte[] low = new byte[grid.voxelCount()];
        byte[] high = new byte[grid.voxelCount()];
        in.readFully(low);
        in.readFully(high);
        float[] values = new float[low.length];
        short value = 0;
        for (int at = 0; at < values.length; at++) {
            value = (short) (value + low[at] + (high[at] << 8));
            values[at] = value;
        }
        return new Volume(grid, values);
    }

    private Grid grid() throws IOException {
        return new Grid(in.readInt(), in.readInt(), in.readInt(), affine());
    }

    private Affine affine() throws IOException {
        return new Affine(vector(), vector(), vector(), vector());
    }

    private Vec3 vector() throws IOException {
        return new Vec3(in.readDouble(), in.readDouble(), in.readDouble());
    }
}

package org.lesionnode.volume;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** What a NIfTI header says of the voxels behind it. Of the two geometries the sform wins, as in nibabel and SPM. */
record NiftiHeader(Grid grid, NiftiType type, ByteOrder order, double slope, double intercept) {
    private static final FieldOffsets ONE =
            new FieldOffsets(348, 344, "n+1", 70, 40, 76, 108, 112, 123, 252, 254, 256, 280);
    private static final FieldOffsets TWO =
            new FieldOffsets(540, 4, "n+2", 12, 16, 104, 168, 176, 500, 344, 348, 352, 400);
    private static final int MILLIMETRES = 2;
    private static final int SCANNER_COORDINATES = 1;
    private static final double FINEST_MM = 0.001;
    private static final double COARSEST_MM = 100;
    private static final double FARTHEST_MM = 100_000;
    private static final double LEAST_SQUARENESS = 0.1;

    /** Byte offsets of the fields, from nifti1.h and nifti2.h. */
    private record FieldOffsets(
            int size,
            int magicAt,
            String magic,
            int datatype,
            int dim,
            int pixdim,
            int voxOffset,
            int scaling,
            int units,
            int qformCode,
            int sformCode,
            int quaternion,
            int srow) {}

    /** Leaves the stream at the first voxel. */
    static NiftiHeader read(InputStream in) throws IOException {
        Fields fields = Fields.read(in);
        FieldOffsets at = fields.layout();
        NiftiType type = NiftiType.withCode(fields.bytes().getShort(at.datatype));
        Grid grid = fields.grid();
        in.skipNBytes(Math.max(fields.voxelOffset(), at.size + 4) - at.size);
        double slope = fields.real(at.scaling, 0);
        double intercept = fields.real(at.scaling, 1);
        boolean scaled = slope != 0 && Double.isFinite(slope);
        return new NiftiHeader(
                grid,
                type,
                fields.bytes().order(),
                scaled ? slope : 1,
                scaled && Double.isFinite(intercept) ? intercept : 0);
    }

    private static Grid plausible(Grid grid) {
        for (int axis = 0; axis < 3; axis++) {
            if (grid.spacingMm(axis) < FINEST_MM || grid.spacingMm(axis) > COARSEST_MM) {
                throw new UnusableInputException("Its voxels measure " + (float) grid.spacingMm(axis)
                        + " mm: the header is damaged, or names the wrong unit");
            }
        }
        double squareness = grid.voxelVolumeMm3() / (grid.spacingMm(0) * grid.spacingMm(1) * grid.spacingMm(2));
        if (squareness < LEAST_SQUARENESS || grid.toWorld().origin().length() > FARTHEST_MM) {
            throw new UnusableInputException("The header is damaged: its axes are nearly parallel, or lie far away");
        }
        return grid;
    }

    static byte[] readFully(InputStream in, int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw new EOFException();
        }
        return bytes;
    }

    /** Writes both geometries alike, so that every viewer shows the voxels in the same place. */
    static byte[] encode(Grid grid, NiftiType type) {
        if (Math.max(grid.nx(), Math.max(grid.ny(), grid.nz())) > Short.MAX_VALUE) {
            throw new UnusableInputException("NIfTI-1 holds at most " + Short.MAX_VALUE + " voxels along an axis");
        }
        ByteBuffer bytes = ByteBuffer.allocate(ONE.size + 4).order(ByteOrder.LITTLE_ENDIAN);
        bytes.putInt(0, ONE.size).put(ONE.magicAt, ONE.magic.getBytes(StandardCharsets.US_ASCII));
        bytes.putShort(ONE.datatype, (short) type.code()).putShort(ONE.datatype + 2, (short) (8 * type.bytes()));
        bytes.putFloat(ONE.voxOffset, bytes.capacity()).putFloat(ONE.scaling, 1).put(ONE.units, (byte) MILLIMETRES);
        bytes.putShort(ONE.qformCode, (short) SCANNER_COORDINATES).putShort(ONE.sformCode, (short) SCANNER_COORDINATES);
        Affine toWorld = grid.toWorld();
        bytes.putShort(ONE.dim, (short) 3).putFloat(ONE.pixdim, toWorld.determinant() < 0 ? -1 : 1);
        for (int axis = 0; axis < 7; axis++) {
            bytes.putShort(ONE.dim + 2 + 2 * axis, (short) (axis < 3 ? grid.size(axis) : 1));
            bytes.putFloat(ONE.pixdim + 4 + 4 * axis, axis < 3 ? (float) grid.spacingMm(axis) : 1);
        }
        Vec3 quaternion = Quaternions.of(toWorld);
        for (int row = 0; row < 3; row++) {
            bytes.putFloat(ONE.quaternion + 4 * row, (float) quaternion.get(row));
            bytes.putFloat(
                    ONE.quaternion + 12 + 4 * row, (float) toWorld.origin().get(row));
            for (int column = 0; column < 4; column++) {
                Vec3 vector = column < 3 ? toWorld.axis(column) : toWorld.origin();
                bytes.putFloat(ONE.srow + 16 * row + 4 * column, (float) vector.get(row));
            }
        }
        return bytes.array();
    }

    /** A header's bytes. NIfTI-2 has NIfTI-1's fields, wider and elsewhere. */
    private record Fields(ByteBuffer bytes, FieldOffsets layout) {
        static Fields read(InputStream in) throws IOException {
            byte[] start = readFully(in, 4);
            for (FieldOffsets layout : new FieldOffsets[] {ONE, TWO}) {
                for (ByteOrder order : new ByteOrder[] {ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN}) {
                    if (ByteBuffer.wrap(start).order(order).getInt() == layout.size) {
                        ByteBuffer bytes = ByteBuffer.allocate(layout.size).order(order);
                        bytes.put(start).put(readFully(in, layout.size - 4));
                        if (!new String(bytes.array(), layout.magicAt, 3, StandardCharsets.US_ASCII)
                                .equals(layout.magic)) {
                            throw new UnusableInputException(
                                    "Not a single-file NIfTI image; save a .hdr and .img pair as .nii");
                        }
                        return new Fields(bytes, layout);
                    }
                }
            }
            throw new UnusableInputException("Not a NIfTI file");
        }

        private boolean wide() {
            return layout.size == TWO.size;
        }

        double real(int field, int item) {
            return wide() ? bytes.getDouble(field + 8 * item) : bytes.getFloat(field + 4 * item);
        }

        long voxelOffset() {
            return wide() ? bytes.getLong(layout.voxOffset) : (long) bytes.getFloat(layout.voxOffset);
        }

        private long dim(int item) {
            return wide() ? bytes.getLong(layout.dim + 8 * item) : bytes.getShort(layout.dim + 2 * item);
        }

        private int code(int field) {
            return wide() ? bytes.getInt(field) : bytes.getShort(field);
        }

        Grid grid() {
            if (dim(0) < 1 || dim(0) > 7) {
                throw new UnusableInputException("The header is damaged: it names " + dim(0) + " dimensions");
            }
            for (int axis = 4; axis <= dim(0); axis++) {
                if (dim(axis) > 1) {
                    throw new UnusableInputException("It holds " + dim(axis) + " volumes; one 3D image is needed");
                }
            }
            double toMm =
                    switch ((wide() ? code(layout.units) : bytes.get(layout.units)) & 7) {
                        case 1 -> 1000;
                        case 3 -> 0.001;
                        default -> 1;
                    };
            return plausible(new Grid(size(1), size(2), size(3), toWorld().then(Affine.scaling(toMm, toMm, toMm))));
        }

        private int size(int axis) {
            return axis > dim(0) ? 1 : (int) Math.max(0, Math.min(Integer.MAX_VALUE, dim(axis)));
        }

        private Affine toWorld() {
            Affine sform = new Affine(srow(0), srow(1), srow(2), srow(3));
            if (code(layout.sformCode) > 0 && Math.abs(sform.determinant()) > 0) {
                return sform;
            }
            if (code(layout.qformCode) <= 0) {
                throw new UnusableInputException(
                        "It has neither a qform nor an sform, so left and right are unknown; set one of them");
            }
            Vec3 spacing = vector(layout.pixdim, 1);
            double handedness = real(layout.pixdim, 0) < 0 ? -1 : 1;
            return Affine.scaling(Math.abs(spacing.x()), Math.abs(spacing.y()), Math.abs(spacing.z()) * handedness)
                    .then(Quaternions.toRotation(vector(layout.quaternion, 0)))
                    .withOrigin(vector(layout.quaternion, 3));
        }

        private Vec3 srow(int column) {
            return new Vec3(real(layout.srow, column), real(layout.srow, 4 + column), real(layout.srow, 8 + column));
        }

        private Vec3 vector(int field, int first) {
            return new Vec3(real(field, first), real(field, first + 1), real(field, first + 2));
        }
    }
}

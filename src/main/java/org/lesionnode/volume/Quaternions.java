package org.lesionnode.volume;

/** Rotations as a NIfTI qform holds them: the last three parts of a unit quaternion whose first is not negative. */
final class Quaternions {
    private Quaternions() {}

    static Affine toRotation(Vec3 parts) {
        double sine = parts.length();
        if (sine == 0) {
            return Affine.IDENTITY;
        }
        // Within float rounding of a half turn, nifti1_io.c takes the turn for exactly that.
        double angle = 1 - sine * sine < 1e-7 ? Math.PI : 2 * StrictMath.asin(sine);
        return Affine.rotation(parts.unit().times(angle));
    }

    /** The rotation in a grid's geometry; a left-handed grid has its third axis turned round first. */
    static Vec3 of(Affine toWorld) {
        Vec3 third = toWorld.zAxis().unit().times(Math.signum(toWorld.determinant()));
        Affine turn = new Affine(toWorld.xAxis().unit(), toWorld.yAxis().unit(), third, Vec3.ZERO).rigidPart(Vec3.ZERO);
        Vec3 x = turn.xAxis();
        Vec3 y = turn.yAxis();
        Vec3 z = turn.zAxis();
        // Each row is the quaternion times four times one of its parts; the largest part gives the exact one.
        double[][] rows = {
            {1 + x.x() + y.y() + z.z(), y.z() - z.y(), z.x() - x.z(), x.y() - y.x()},
            {y.z() - z.y(), 1 + x.x() - y.y() - z.z(), x.y() + y.x(), z.x() + x.z()},
            {z.x() - x.z(), x.y() + y.x(), 1 - x.x() + y.y() - z.z(), y.z() + z.y()},
            {x.y() - y.x(), z.x() + x.z(), y.z() + z.y(), 1 - x.x() - y.y() + z.z()}
        };
        int best = 0;
        for (int part = 1; part < 4; part++) {
            best = rows[part][part] > rows[best][best] ? part : best;
        }
        double[] row = rows[best];
        return new Vec3(row[1], row[2], row[3]).times((row[0] < 0 ? -0.5 : 0.5) / Math.sqrt(row[best]));
    }
}

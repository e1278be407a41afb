package org.lesionnode.volume;

/** An affine map, given by where it sends the three unit steps and the origin. */
public record Affine(Vec3 xAxis, Vec3 yAxis, Vec3 zAxis, Vec3 origin) {
    public static final Affine IDENTITY = scaling(1, 1, 1);

    public static Affine scaling(double x, double y, double z) {
        return new Affine(new Vec3(x, 0, 0), new Vec3(0, y, 0), new Vec3(0, 0, z), Vec3.ZERO);
    }

    public static Affine translation(Vec3 shift) {
        return IDENTITY.withOrigin(shift);
    }

    /** A turn about the origin. The vector's direction is the axis, its length the angle in radians. */
    public static Affine rotation(Vec3 turn) {
        if (turn.length() == 0) {
            return IDENTITY;
        }
        return new Affine(
                turned(IDENTITY.xAxis, turn), turned(IDENTITY.yAxis, turn), turned(IDENTITY.zAxis, turn), Vec3.ZERO);
    }

    // Rodrigues' formula.
    private static Vec3 turned(Vec3 vector, Vec3 turn) {
        Vec3 axis = turn.unit();
        double cosine = StrictMath.cos(turn.length());
        return vector.times(cosine)
                .plus(axis.cross(vector).times(StrictMath.sin(turn.length())))
                .plus(axis.times(axis.dot(vector) * (1 - cosine)));
    }

    public Vec3 axis(int axis) {
        return axis == 0 ? xAxis : axis == 1 ? yAxis : zAxis;
    }

    public Vec3 apply(Vec3 point) {
        return apply(point.x(), point.y(), point.z());
    }

    public Vec3 apply(double x, double y, double z) {
        return new Vec3(
                xAxis.x() * x + yAxis.x() * y + zAxis.x() * z + origin.x(),
                xAxis.y() * x + yAxis.y() * y + zAxis.y() * z + origin.y(),
                xAxis.z() * x + yAxis.z() * y + zAxis.z() * z + origin.z());
    }

    public Vec3 applyToDirection(Vec3 direction) {
        return xAxis.times(direction.x()).plus(yAxis.times(direction.y())).plus(zAxis.times(direction.z()));
    }

    /** This map first, then {@code next}. */
    public Affine then(Affine next) {
        return new Affine(
                next.applyToDirection(xAxis),
                next.applyToDirection(yAxis),
                next.applyToDirection(zAxis),
                next.apply(origin));
    }

    /** The same map, acting about {@code centre} instead of the origin. */
    public Affine about(Vec3 centre) {
        return translation(centre.times(-1)).then(this).then(translation(centre));
    }

    public Affine withOrigin(Vec3 newOrigin) {
        return new Affine(xAxis, yAxis, zAxis, newOrigin);
    }

    public double determinant() {
        return xAxis.dot(yAxis.cross(zAxis));
    }

    public Affine inverse() {
        Affine linear = inverseTranspose().transpose();
        return linear.withOrigin(linear.applyToDirection(origin).times(-1));
    }

    /** The rigid map nearest to this one that sends {@code pivot} to the same place (polar decomposition). */
    public Affine rigidPart(Vec3 pivot) {
        Affine turn = withOrigin(Vec3.ZERO);
        for (int step = 0; step < 20; step++) {
            Affine other = turn.inverseTranspose();
            turn = new Affine(
                    turn.xAxis.plus(other.xAxis).times(0.5),
                    turn.yAxis.plus(other.yAxis).times(0.5),
                    turn.zAxis.plus(other.zAxis).times(0.5),
                    Vec3.ZERO);
        }
        return turn.withOrigin(apply(pivot).minus(turn.apply(pivot)));
    }

    private Affine inverseTranspose() {
        double scale = 1 / determinant();
        return new Affine(
                yAxis.cross(zAxis).times(scale),
                zAxis.cross(xAxis).times(scale),
                xAxis.cross(yAxis).times(scale),
                Vec3.ZERO);
    }

    private Affine transpose() {
        return new Affine(
                new Vec3(xAxis.x(), yAxis.x(), zAxis.x()),
                new Vec3(xAxis.y(), yAxis.y(), zAxis.y()),
                new Vec3(xAxis.z(), yAxis.z(), zAxis.z()),
                Vec3.ZERO);
    }
}

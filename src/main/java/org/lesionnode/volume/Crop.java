package org.lesionnode.volume;

/** A box of a grid's voxels, and the way between its indices and the whole grid's. */
public final class Crop {
    private final Grid whole;
    private final Grid box;
    private final int x;
    private final int y;
    private final int z;

    /** The box must lie on the whole grid's lattice. */
    public Crop(Grid whole, Grid box) {
        this.whole = whole;
        this.box = box;
        Vec3 corner = whole.toWorld().inverse().apply(box.toWorld().origin());
        x = (int) Math.round(corner.x());
        y = (int) Math.round(corner.y());
        z = (int) Math.round(corner.z());
    }

    /** The box around a mask that is not empty, as far as its grid reaches. */
    public static Crop around(Mask mask, int margin) {
        Grid whole = mask.grid();
        Crop loose = new Crop(whole, Morphology.boundingBox(mask, margin));
        int x = Math.max(0, loose.x);
        int y = Math.max(0, loose.y);
        int z = Math.max(0, loose.z);
        return new Crop(
                whole,
                whole.box(
                        x,
                        y,
                        z,
                        Math.min(whole.nx(), loose.x + loose.box.nx()) - x,
                        Math.min(whole.ny(), loose.y + loose.box.ny()) - y,
                        Math.min(whole.nz(), loose.z + loose.box.nz()) - z));
    }

    public Grid box() {
        return box;
    }

    public int inWhole(int boxIndex) {
        return whole.index(box.x(boxIndex) + x, box.y(boxIndex) + y, box.z(boxIndex) + z);
    }

    /** Negative outside the box. */
    public int inBox(int wholeIndex) {
        int i = whole.x(wholeIndex) - x;
        int j = whole.y(wholeIndex) - y;
        int k = whole.z(wholeIndex) - z;
        return box.contains(i, j, k) ? box.index(i, j, k) : -1;
    }

    public Volume cut(Volume volume) {
        return Volume.of(box, at -> volume.get(inWhole(at)));
    }

    public Mask cut(Mask mask) {
        return Mask.ofVoxels(box, mask.voxels().map(this::inBox).filter(at -> at >= 0));
    }

    public Mask restore(Mask cut) {
        return Mask.ofVoxels(whole, cut.voxels().map(this::inWhole));
    }

    /** Zero outside the box. */
    public Volume restore(Volume cut) {
        Volume volume = Volume.zeros(whole);
        for (int at = 0; at < box.voxelCount(); at += box.nx()) {
            System.arraycopy(cut.values(), at, volume.values(), inWhole(at), box.nx());
        }
        return volume;
    }
}

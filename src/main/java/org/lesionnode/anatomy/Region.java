package org.lesionnode.anatomy;

/** The regions of the atlas, with their values in regions.nii.gz. */
public enum Region {
    OUTSIDE(0),
    LATERAL_VENTRICLE(1),
    CORTEX(2),
    WHITE_MATTER(3),
    INFRATENTORIAL(4),
    DEEP_GREY(5),
    THIRD_VENTRICLE(6),
    FOURTH_VENTRICLE(7),
    OUTER_FLUID(8);

    private static final Region[] BY_LABEL = values();

    private final byte label;

    Region(int label) {
        this.label = (byte) label;
    }

    static Region of(float label) {
        return BY_LABEL[(int) label];
    }

    byte label() {
        return label;
    }

    public boolean isVentricle() {
        return this == LATERAL_VENTRICLE || this == THIRD_VENTRICLE || this == FOURTH_VENTRICLE;
    }

    boolean isFluid() {
        return isVentricle() || this == OUTER_FLUID;
    }
}

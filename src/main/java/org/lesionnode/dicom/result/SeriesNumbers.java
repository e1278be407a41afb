package org.lesionnode.dicom.result;

/** The Series Number of each kind of result, high enough to follow the scanner's own in a viewer's list. */
public final class SeriesNumbers {
    public static final int REFUSAL = 9000;
    public static final int SEG = 9001;
    public static final int SR = 9002;
    public static final int CHANGE_SEG = 9003;
    public static final int PDF = 9004;
    public static final int REPORT_IMAGE = 9005;
    public static final int OVERLAY = 9006;
    public static final int REGISTERED_PRIOR = 9007;
    public static final int SUBTRACTION = 9008;

    static final int REJECTION_NOTE = 9009;

    private SeriesNumbers() {}
}

package org.lesionnode.node.files;

/** A result series is stored and delivered under its kind and the digest of its UID. */
public final class SeriesNames {
    /** One name whatever the reason, so that a study that trickles in earns one refusal and not one a series. */
    public static final String REFUSAL = "refusal";

    private static final String REJECTION_NOTE = "rejection-note";

    private SeriesNames() {}

    /** Each destination has its own, since each holds other series. */
    public static String ofRejectionNote(int version, String destination) {
        return of(REJECTION_NOTE, version + " " + destination);
    }

    public static boolean isRejectionNote(String series) {
        return kindOf(series).equals(REJECTION_NOTE);
    }

    public static String of(String kind, String seriesUid) {
        return kind + "-" + SafeNames.digestOf(seriesUid);
    }

    public static String kindOf(String series) {
        return series.replaceFirst("-\\p{XDigit}+$", "");
    }
}

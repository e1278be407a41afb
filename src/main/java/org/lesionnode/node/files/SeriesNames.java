package org.lesionnode.node.files;

/** A result series is stored and delivered under its kind and the digest of its UID. */
public final class SeriesNames {
    private SeriesNames() {}

    public static String of(String kind, String seriesUid) {
        return kind + "-" + SafeNames.digestOf(seriesUid);
    }

    public static String kindOf(String series) {
        return series.replaceFirst("-\\p{XDigit}+$", "");
    }

    public static String digestIn(String series) {
        return series.substring(series.lastIndexOf('-') + 1);
    }
}

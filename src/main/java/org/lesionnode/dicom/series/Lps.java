package org.lesionnode.dicom.series;

import org.lesionnode.volume.Vec3;

/** DICOM's x runs to the patient's left and its y to the back; inside, both run the other way. */
public final class Lps {
    private Lps() {}

    static Vec3 toWorld(double[] lps, int offset) {
        return new Vec3(-lps[offset], -lps[offset + 1], lps[offset + 2]);
    }

    public static double[] fromWorld(Vec3... vectors) {
        double[] lps = new double[3 * vectors.length];
        for (int at = 0; at < vectors.length; at++) {
            lps[3 * at] = -vectors[at].x();
            lps[3 * at + 1] = -vectors[at].y();
            lps[3 * at + 2] = vectors[at].z();
        }
        return lps;
    }
}

package org.lesionnode.dicom.result;

import java.awt.Color;

/** An sRGB colour as DICOM encodes it (PS3.3 C.10.7.1.1), with the D65 white that viewers convert back with. */
final class CieLab {
    private CieLab() {}

    static int[] of(Color colour) {
        double red = linear(colour.getRed());
        double green = linear(colour.getGreen());
        double blue = linear(colour.getBlue());
        double x = perceived((0.4124 * red + 0.3576 * green + 0.1805 * blue) / 0.9505);
        double y = perceived(0.2126 * red + 0.7152 * green + 0.0722 * blue);
        double z = perceived((0.0193 * red + 0.1192 * green + 0.9505 * blue) / 1.0890);
        return new int[] {scaled(116 * y - 16, 100), scaled(500 * (x - y) + 128, 255), scaled(200 * (y - z) + 128, 255)
        };
    }

    private static double linear(int level) {
        double share = level / 255.0;
        return share <= 0.04045 ? share / 12.92 : StrictMath.pow((share + 0.055) / 1.055, 2.4);
    }

    private static double perceived(double share) {
        return share > 0.008856 ? StrictMath.cbrt(share) : 7.787 * share + 16.0 / 116;
    }

    private static int scaled(double value, double range) {
        return (int) Math.round(Math.rint(10 * value) / 10 * 0xFFFF / range);
    }
}

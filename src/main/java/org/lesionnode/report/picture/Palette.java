package org.lesionnode.report.picture;

import java.awt.Color;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.Location;

/** The colours of every picture. */
public final class Palette {
    public static final Color INK = new Color(0x1B2733);
    public static final Color MUTED = new Color(0x596673);
    public static final Color RULE = new Color(0xD5DBE1);
    public static final Color NAVY = new Color(0x17395C);

    private Palette() {}

    /** Vermilion, sky blue, yellow and bluish green: they stand out on grey, and apart for colour-blind readers. */
    public static Color of(Location location) {
        return new Color(
                switch (location) {
                    case PERIVENTRICULAR -> 0xD55E00;
                    case JUXTACORTICAL -> 0x56B4E9;
                    case SUBCORTICAL -> 0xF0E442;
                    case INFRATENTORIAL -> 0x009E73;
                });
    }

    /** Red, yellow and green as in Schmidt et al. (2019); magenta sets whole new lesions apart. */
    public static Color of(ChangeSegment segment) {
        return new Color(
                switch (segment) {
                    case NEW -> 0xFF3DDB;
                    case ENLARGED -> 0xE02020;
                    case STABLE -> 0xF2CB3A;
                    case GONE -> 0x2E9E5B;
                });
    }
}

package org.lesionnode.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.volume.Vec3;

/** The lines of the CSV files. The first two have LST-AI's columns, so that scripts written for it read them. */
public final class Tables {
    private static final String LESION_HEADER = "Lesion,Region,Side,Num_Vox,Volume_mm3,Long_Axis_mm,R_mm,A_mm,S_mm";

    private Tables() {}

    public static List<String> totals(List<Blob> blobs) {
        return List.of("Num_Lesions,Num_Vox,Lesion_Volume", load(blobs));
    }

    public static List<String> byLocation(Findings findings) {
        List<String> lines = new ArrayList<>(List.of("Region,Num_Lesions,Num_Vox,Lesion_Volume"));
        for (Location location : Location.values()) {
            lines.add(location.title() + ","
                    + load(findings.in(location).stream().map(Lesion::blob).toList()));
        }
        return lines;
    }

    public static List<String> byLesion(Findings findings) {
        List<String> lines = new ArrayList<>(List.of(LESION_HEADER));
        for (Lesion lesion : findings.lesions()) {
            String side = lesion.side().name().toLowerCase(Locale.ROOT);
            lines.add(lesion.number() + "," + lesion.location().title() + "," + side + "," + measures(lesion.blob()));
        }
        return lines;
    }

    /** The same table, with no region and no side. */
    public static List<String> byUnlocatedLesion(List<Blob> blobs) {
        List<String> lines = new ArrayList<>(List.of(LESION_HEADER));
        blobs.forEach(blob -> lines.add(lines.size() + ",,," + measures(blob)));
        return lines;
    }

    private static String measures(Blob blob) {
        Vec3 centre = blob.centre();
        return String.format(
                Locale.ROOT,
                "%d,%s,%.1f,%.1f,%.1f,%.1f",
                blob.voxelCount(),
                rounded(blob.volumeMm3(), 3),
                blob.longAxisMm(),
                centre.x(),
                centre.y(),
                centre.z());
    }

    static BigDecimal rounded(double value, int decimals) {
        return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP);
    }

    static String load(List<Blob> blobs) {
        int voxels = blobs.stream().mapToInt(Blob::voxelCount).sum();
        return blobs.size() + "," + voxels + ","
                + rounded(blobs.stream().mapToDouble(Blob::volumeMm3).sum(), 3);
    }
}
